package prorata.ledger.restatement;

import java.util.List;
import org.jspecify.annotations.Nullable;
import prorata.ledger.distribution.Impact;

/**
 * What restating would do, as the ledger now stands.
 *
 * @param sales the sales, and refunds with no known sale, that would be split anew
 * @param refused how many more would be left as they are, because the new splits cannot take them
 * @param refusal the first such cause
 * @param data of those sales, by asset, with those who lose most first
 */
public record RestatementPreview(
        long sales, long refused, @Nullable String refusal, List<Impact.PayeeImpact> data) {}
