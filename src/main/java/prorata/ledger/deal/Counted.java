package prorata.ledger.deal;

import prorata.platform.value.Id;

/**
 * What an earning has brought to its deal, in units of its own asset.
 *
 * @param before what had settled of it before it first counted, as the rest of a sale does before its reserve
 * @param settled all that is settled of it now
 */
record Counted(Id deal, long before, long settled) {
    /** A refund takes from the part that counts first, and cannot take more than that from the deal. */
    long units() {
        return before == 0 ? settled : Math.max(0, settled - before);
    }

    Counted plus(long change) {
        return new Counted(deal, before, settled + change);
    }
}
