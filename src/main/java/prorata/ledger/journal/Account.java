package prorata.ledger.journal;

import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.platform.value.Words;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** A named balance in each asset. It exists from its first posting. */
public record Account(String name) {
    /** Where sales come from, unless they name a source. */
    public static final Account WORLD = new Account("world");

    public static final Account PAYOUTS = new Account("world:payouts");
    public static final Account PAYOUT_FEES = new Account("world:payout-fees");
    public static final Account ADJUSTMENTS = new Account("world:adjustments");

    private static final Set<Account> MANAGED = Set.of(PAYOUTS, PAYOUT_FEES, ADJUSTMENTS);
    private static final String PAYEES = "payees:";
    private static final String ESCROWS = "escrows:";
    private static final String REWARDS = "rewards:";

    /** The five accounts that each payee has. */
    public enum Pocket {
        PENDING,
        AVAILABLE,
        ESCROW,
        DEBT,
        CREDITS
    }

    /** Whose account it is, and which. */
    public record OfPayee(Name payee, Pocket pocket) {}

    /** An account that a caller names, which must not be one that a feature manages. */
    public static Account named(String field, Name name) {
        Account account = new Account(name.value());
        if (MANAGED.contains(account)
                || name.value().startsWith(PAYEES)
                || name.value().startsWith(ESCROWS)
                || name.value().startsWith(REWARDS)) {
            throw new Refusal(
                    Code.MANAGED_ACCOUNT,
                    field + " is " + Refusal.quote(name) + ", which Prorata manages. Name an"
                            + " account of your own; a payee's money moves by distribution, payout, clawback or adjustment.");
        }
        return account;
    }

    public static Account source(@Nullable Name name) {
        return name == null ? WORLD : named("source", name);
    }

    public static Account of(Name payee, Pocket pocket) {
        return new Account(PAYEES + payee + ":" + Words.of(pocket));
    }

    public static Account escrow(Id escrow) {
        return new Account(ESCROWS + escrow);
    }

    public static Account rewardPool(Id reward) {
        return new Account(REWARDS + reward);
    }

    /** A payee's id may hold colons, but a pocket's name has none. */
    public Optional<OfPayee> ofPayee() {
        int colon = name.lastIndexOf(':');
        return name.startsWith(PAYEES)
                ? Optional.of(new OfPayee(
                        new Name(name.substring(PAYEES.length(), colon)),
                        Words.parse(Pocket.class, name.substring(colon + 1))))
                : Optional.empty();
    }

    public boolean mayGoNegative() {
        return name.equals("world") || name.startsWith("world:") || (name.startsWith(PAYEES) && name.endsWith(":debt"));
    }

    @Override
    public String toString() {
        return name;
    }
}
