package prorata.simulation;

import static prorata.simulation.Documents.object;

import java.time.Instant;
import tools.jackson.databind.node.ObjectNode;

/** The model's lot of credits. */
final class Lot extends Thing {
    /** The name that it was minted under. */
    final String firstPayee;

    final Coin coin;
    final String source;
    final Instant expiresAt;
    long remaining;
    /** What has gone back to the source. */
    long lapsed;
    /** It was voided or its timer has fired, which no change of the clock undoes. */
    boolean closed;

    boolean voided;

    private final Books books;

    Lot(Books books, String payee, Coin coin, String source, Instant expiresAt, long units) {
        super("/credits");
        this.books = books;
        this.firstPayee = payee;
        this.coin = coin;
        this.source = source;
        this.expiresAt = expiresAt;
        this.remaining = units;
    }

    String payee() {
        return books.current(firstPayee);
    }

    String account() {
        return Books.pocket(payee(), "credits");
    }

    boolean hasEnded() {
        return closed || books.hasCome(expiresAt);
    }

    @Override
    ObjectNode expected() {
        return object(
                "payee",
                payee(),
                "source",
                source,
                "remaining",
                coin.text(remaining),
                "expired",
                coin.text(voided ? 0 : lapsed),
                "voided",
                coin.text(voided ? lapsed : 0));
    }
}
