package prorata.intake.importing;

import java.math.BigDecimal;
import java.util.List;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

/**
 * What a dry run shows beyond an import's own figures.
 *
 * @param payees the 1,000 largest changes to what payees have earned, largest first
 * @param ruleVersions those that would split a row
 */
public record ImportPreview(List<PayeeAmount> payees, List<RuleVersionUse> ruleVersions) {
    public record PayeeAmount(Name payee, String asset, BigDecimal amount) {}

    public record RuleVersionUse(Name rule, Id ruleId, int ruleVersion, long rows) {}
}
