package prorata.simulation;

/** An amount as a request writes it, and the code for which it must be refused, if any. */
record Amount(long units, String text, String flaw) {
    static Amount of(Coin coin, long units) {
        return new Amount(units, coin.text(units), units > 0 ? null : "invalid_amount");
    }

    @Override
    public String toString() {
        return text;
    }
}
