package prorata.console;

import java.time.Duration;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import prorata.support.Answer;
import prorata.support.TestLedger;

/** The form of one upload. It is sent as the page has filled it in, but for the fields that a test changes. */
final class ImportForm {
    private final Visitor visitor;
    private final String action;
    private Answer page;

    /** @param query of the upload, such as the rule */
    ImportForm(Visitor visitor, String query, String content) {
        String address =
                visitor.upload("/imports?" + query, content).expect(303).header("Location");
        this.visitor = visitor;
        this.action = address.replaceFirst("\\?.*", "");
        this.page = visitor.get(address).expect(200);
    }

    Answer page() {
        return page;
    }

    /** @return what a reader sees of the answer */
    String send(int status, String... changes) {
        page = post(changes).expect(status);
        return Visitor.textOf(page);
    }

    Answer confirm(String... changes) {
        return post(Visitor.with(changes, "confirm", Visitor.confirmation(page)));
    }

    /** Confirms, lets the workers post, and gives the import's address. */
    String finish(TestLedger ledger, String... changes) {
        String address = confirm(changes).expect(303).header("Location");
        ledger.pass(Duration.ofMinutes(1));
        return address;
    }

    private Answer post(String... changes) {
        Set<String> changed = IntStream.range(0, changes.length / 2)
                .mapToObj(i -> changes[2 * i])
                .collect(Collectors.toSet());
        String[] shown = Visitor.filledIn(page, "mapping");
        String[] kept = IntStream.range(0, shown.length / 2)
                .filter(i -> !changed.contains(shown[2 * i]))
                .boxed()
                .flatMap(i -> Stream.of(shown[2 * i], shown[2 * i + 1]))
                .toArray(String[]::new);
        return visitor.post(action, Visitor.with(kept, changes));
    }
}
