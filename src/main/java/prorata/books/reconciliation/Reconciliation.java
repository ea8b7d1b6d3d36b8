package prorata.books.reconciliation;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.platform.value.Resource;

/**
 * A stored report.
 *
 * @param scheduled whether the schedule ran it, and not a caller
 */
public record Reconciliation(Id id, @JsonUnwrapped Report report, boolean scheduled, Name principal)
        implements Resource {}
