package prorata.books.mailing;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import prorata.platform.value.Name;

/**
 * What a request to send did with each statement.
 *
 * @param leftOut the house's, and those with nothing to say
 * @param noAddress the first 100 of the {@code noAddressCount} payees who have none
 */
public record Sending(
        long queued, long alreadyQueued, long alreadySent, long leftOut, long noAddressCount, List<Name> noAddress) {
    static final Sending NONE = new Sending(0, 0, 0, 0, 0, List.of());
    static final Sending QUEUED = new Sending(1, 0, 0, 0, 0, List.of());
    static final Sending ALREADY_QUEUED = new Sending(0, 1, 0, 0, 0, List.of());
    static final Sending ALREADY_SENT = new Sending(0, 0, 1, 0, 0, List.of());
    static final Sending LEFT_OUT = new Sending(0, 0, 0, 1, 0, List.of());

    private static final int MOST_NAMED = 100;

    static Sending withoutAddress(Name payee) {
        return new Sending(0, 0, 0, 0, 1, List.of(payee));
    }

    Sending plus(Sending other) {
        return new Sending(
                queued + other.queued,
                alreadyQueued + other.alreadyQueued,
                alreadySent + other.alreadySent,
                leftOut + other.leftOut,
                noAddressCount + other.noAddressCount,
                Stream.concat(noAddress.stream(), other.noAddress.stream())
                        .limit(MOST_NAMED)
                        .toList());
    }

    /** For a person. */
    public String inWords() {
        List<String> sentences = new ArrayList<>(List.of("Queued to send: " + queued + "."));
        if (alreadyQueued + alreadySent > 0) {
            sentences.add("Already sent or queued: " + (alreadyQueued + alreadySent) + ".");
        }
        if (leftOut > 0) {
            sentences.add("Left out as empty or your own: " + leftOut + ".");
        }
        if (noAddressCount > 0) {
            sentences.add("With no e-mail address: " + noAddressCount + " ("
                    + noAddress.stream().map(Name::value).collect(Collectors.joining(", "))
                    + (noAddressCount > noAddress.size() ? ", and more)." : ")."));
        }
        return String.join(" ", sentences);
    }
}
