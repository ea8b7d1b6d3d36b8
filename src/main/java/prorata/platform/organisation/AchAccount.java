package prorata.platform.organisation;

import prorata.platform.bank.BankDetails;
import prorata.refusal.Limits;

/**
 * Who sends NACHA files, and through which bank.
 *
 * @param companyId the one that the bank gave; often a 1 and then the tax id
 */
public record AchAccount(String routing, String companyId, String bankName) {
    AchAccount checked() {
        Limits.text("ach.bank_name", bankName, 255);
        return new AchAccount(
                BankDetails.routing("ach.routing", routing),
                BankDetails.matching(
                        "ach.company_id",
                        BankDetails.compact("ach.company_id", companyId),
                        "[A-Z0-9]{1,10}",
                        "up to 10 letters and digits"),
                bankName);
    }

    @Override
    public String toString() {
        return BankDetails.mask(companyId) + " at " + routing + ", " + bankName;
    }
}
