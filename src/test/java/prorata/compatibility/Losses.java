package prorata.compatibility;

import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import prorata.support.Answer;
import tools.jackson.databind.JsonNode;

/** What an answer of the release had, and today's lacks or says otherwise. Additions are no loss. */
final class Losses {
    private Losses() {}

    static Stream<String> of(Release.Reading then, Answer now) {
        if (now.status() != 200) {
            return Stream.of(then.path() + " answers " + now.body());
        }
        return (then.text() == null ? inJson("", then.json(), now.json()) : inText(then.text(), now.body()).stream())
                .map(loss -> then.path() + " " + loss);
    }

    /** An object may gain fields. An array keeps its items and their order. */
    static Stream<String> inJson(String pointer, JsonNode then, JsonNode now) {
        if (then.isObject() && now.isObject()) {
            return then.propertyStream()
                    .flatMap(field ->
                            inJson(pointer + "/" + field.getKey(), field.getValue(), now.path(field.getKey())));
        }
        if (then.isArray() && now.isArray()) {
            return then.size() == now.size()
                    ? IntStream.range(0, then.size())
                            .boxed()
                            .flatMap(i -> inJson(pointer + "/" + i, then.get(i), now.get(i)))
                    : Stream.of(pointer + " had " + then.size() + " items, and has " + now.size());
        }
        return then.equals(now)
                ? Stream.empty()
                : Stream.of(pointer + " was " + then + ", and is " + (now.isMissingNode() ? "missing" : now));
    }

    /** A file may gain lines, and columns at the end of a line. */
    static List<String> inText(String then, String now) {
        Iterator<String> rest = now.lines().iterator();
        for (String line : then.lines().toList()) {
            boolean found = false;
            while (!found && rest.hasNext()) {
                found = (rest.next() + ",").startsWith(line + ",");
            }
            if (!found) {
                return List.of("lacks the line " + line);
            }
        }
        return List.of();
    }
}
