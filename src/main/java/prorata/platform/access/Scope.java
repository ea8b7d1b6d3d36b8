package prorata.platform.access;

/** What a key allows. */
public enum Scope {
    READ,
    WRITE,
    IMPORT,
    ADJUST,
    PAYOUT,
    PAYEES,
    PROPOSE,
    APPROVE,
    WORK,
    ADMIN;

    boolean includes(Scope other) {
        return this == other || this == ADMIN || (other == READ && this != WORK);
    }
}
