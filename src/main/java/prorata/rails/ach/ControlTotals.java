package prorata.rails.ach;

import java.util.Locale;

/** What a batch's or a file's control record must say of the records before it. */
final class ControlTotals {
    private static final long HASH_MODULUS = 10_000_000_000L;

    private long records;
    private long hash;
    private long debits;
    private long credits;

    /** @param bank the first eight digits of its routing number */
    void addEntry(long bank, long cents, boolean isCredit) {
        records++;
        hash = (hash + bank) % HASH_MODULUS;
        if (isCredit) {
            credits += cents;
        } else {
            debits += cents;
        }
    }

    void addAddenda() {
        records++;
    }

    long records() {
        return records;
    }

    /** The count, the hash and both sums, as they stand side by side in the record. */
    String fields(int countWidth) {
        return String.format(Locale.ROOT, "%0" + countWidth + "d%010d%012d%012d", records, hash, debits, credits);
    }
}
