package prorata.rails.results;

import java.util.List;

/**
 * What came of a bank's file.
 *
 * @param recorded the results that changed a payout
 * @param repeated those that had been recorded before
 * @param noResult statuses such as accepted or pending
 * @param notApplied all the others, which someone should look at
 * @param remarks the first 1,000 of those that were not applied, and then of the repeated
 */
public record ResultsReport(
        Format format, long recorded, long repeated, long noResult, long notApplied, List<ResultRemark> remarks) {
    public enum Format {
        SEPA_STATUS_REPORT,
        ACH_RETURNS,
        TABLE
    }
}
