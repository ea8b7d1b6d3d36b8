package prorata.books.period;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import prorata.platform.store.View;
import prorata.platform.value.Name;

/**
 * A name, and how merges had left it at a cutoff. Whoever took a name over gets all its lines of the period, so that a
 * sale and its undo meet on one statement. The old name's statement only hands over its opening balance.
 *
 * @param ownMerge by which another took it over
 * @param taken those by which it took others over, and they others
 */
record Holder(Name payee, @Nullable Merger ownMerge, List<Merger> taken) {
    record Merger(Name from, Name into, Instant at) {}

    static Holder at(View view, Cutoff cutoff, Name payee) {
        List<Merger> own = merges(view, cutoff, "payee", payee);
        if (!own.isEmpty()) {
            return new Holder(payee, own.get(0), List.of());
        }

        List<Merger> taken = new ArrayList<>(merges(view, cutoff, "into_payee", payee));
        for (int i = 0; i < taken.size(); i++) {
            taken.addAll(merges(view, cutoff, "into_payee", taken.get(i).from()));
        }
        return new Holder(payee, null, List.copyOf(taken));
    }

    List<Name> formerNames() {
        return taken.stream().map(Merger::from).toList();
    }

    /** Those whose lines and closing balances are on its statement. */
    List<Name> names() {
        return ownMerge != null
                ? List.of()
                : Stream.concat(Stream.of(payee), formerNames().stream()).toList();
    }

    private static List<Merger> merges(View view, Cutoff cutoff, String side, Name payee) {
        return view.list(
                "SELECT payee, into_payee, created_at FROM merges WHERE " + side + " = ? AND id <= ? ORDER BY id",
                row -> new Merger(row.name("payee"), row.name("into_payee"), row.time("created_at")),
                payee,
                cutoff.lastMerge());
    }
}
