package prorata.ledger.payout;

import static java.util.Objects.requireNonNullElse;

import org.jspecify.annotations.Nullable;
import prorata.money.Asset;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** What is to be held for a payout, in units. Banks pay whole cents, so both amounts are multiples of one. */
public record Hold(
        Name payee,
        Asset asset,
        long units,
        long fee,
        Payout.Method method,
        boolean advance,
        @Nullable Id run) {
    public Hold {
        if (units % asset.payoutStep() != 0 || fee % asset.payoutStep() != 0) {
            throw new Refusal(
                    Code.EXCESS_PRECISION,
                    "amount and fee must be multiples of " + asset.format(asset.payoutStep())
                            + ", the least that can be paid out.");
        }
        if (fee < 0 || fee >= units) {
            throw new Refusal(
                    Code.INVALID_AMOUNT, "fee must be from zero to less than the amount, of which it is a part.");
        }
    }

    static Hold of(Payout payout, Asset asset, long units, Payout.Method method, @Nullable Id run) {
        return new Hold(payout.payee(), asset, units, asset.units("fee", payout.fee()), method, payout.advance(), run);
    }

    /** The method of a payout that a caller asks for singly. */
    public static Payout.Method chosen(Payout.@Nullable Method method) {
        if (method == Payout.Method.RUN) {
            throw Refusal.malformed("method must be manual or worker; only a payout run makes payouts of method run.");
        }
        return requireNonNullElse(method, Payout.Method.MANUAL);
    }
}
