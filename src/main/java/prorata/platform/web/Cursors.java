package prorata.platform.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import jakarta.servlet.http.HttpServletRequest;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;
import prorata.platform.store.Paging;
import prorata.platform.value.Base64Url;
import prorata.refusal.Refusal;

/** A cursor is the list's own query string, with its path and a position added, in base64. So it keeps its filters. */
final class Cursors {
    static final String CURSOR = "cursor";
    static final String LIMIT = "limit";
    static final String ORDER = "order";
    static final String AFTER = "_after";
    private static final String LIST = "_list";

    private Cursors() {}

    static Map<String, String[]> parseQuery(@Nullable String query) {
        Map<String, String[]> parameters = new LinkedHashMap<>();
        for (String pair : query == null ? new String[0] : query.split("&", -1)) {
            if (!pair.isEmpty()) {
                String[] sides = pair.split("=", 2);
                parameters.merge(
                        decode(sides[0]),
                        new String[] {sides.length > 1 ? decode(sides[1]) : ""},
                        StringUtils::concatenateStringArrays);
            }
        }
        return parameters;
    }

    /** The parameters, with those that a cursor holds added. */
    static Map<String, String[]> unpack(String path, Map<String, String[]> given) {
        String[] cursor = given.get(CURSOR);
        if (cursor == null || cursor[0].isEmpty()) {
            return given;
        }
        Map<String, String[]> kept = read(cursor[0]);
        if (!Arrays.equals(kept.remove(LIST), new String[] {listId(path)}) || !kept.containsKey(AFTER)) {
            throw Paging.badCursor();
        }
        given.forEach((name, values) -> {
            if (!name.equals(CURSOR) && !name.equals(LIMIT) && !Arrays.equals(values, kept.get(name))) {
                throw Refusal.malformed(Refusal.quote(name) + " differs from the request that gave this cursor."
                        + " A cursor keeps its filters; leave them out, or start again without it.");
            }
        });
        kept.putAll(given);
        return kept;
    }

    static Paging paging(HttpServletRequest request) {
        String[] after = request.getParameterValues(AFTER);
        String order = requireNonNullElse(request.getParameter(ORDER), "asc");
        if (!order.equals("asc") && !order.equals("desc")) {
            throw Refusal.malformed("order must be asc or desc.");
        }
        return new Paging(
                limit(request.getParameter(LIMIT)),
                order.equals("desc"),
                after == null ? List.of() : List.of(after),
                key -> write(request.getRequestURI(), request.getParameterMap(), key));
    }

    private static int limit(@Nullable String text) {
        if (text == null) {
            return Paging.DEFAULT_LIMIT;
        }
        if (!text.matches("[1-9][0-9]{0,3}") || Integer.parseInt(text) > Paging.MAX_LIMIT) {
            throw Refusal.malformed("limit must be a whole number from 1 to " + Paging.MAX_LIMIT + ".");
        }
        return Integer.parseInt(text);
    }

    private static String write(String path, Map<String, String[]> parameters, List<String> after) {
        Map<String, String[]> kept = new LinkedHashMap<>(parameters);
        kept.remove(CURSOR);
        kept.put(LIST, new String[] {listId(path)});
        kept.put(AFTER, after.toArray(String[]::new));
        StringJoiner query = new StringJoiner("&");
        kept.forEach((name, values) -> {
            for (String value : values) {
                query.add(URLEncoder.encode(name, UTF_8) + "=" + URLEncoder.encode(value, UTF_8));
            }
        });
        return Base64Url.encode(query.toString().getBytes(UTF_8));
    }

    private static Map<String, String[]> read(String cursor) {
        try {
            return parseQuery(Base64Url.decodeText(cursor).orElseThrow(Paging::badCursor));
        } catch (Refusal e) {
            throw Paging.badCursor();
        }
    }

    private static String listId(String path) {
        return Integer.toHexString(decode(path).hashCode());
    }

    private static String decode(String text) {
        String decoded;
        try {
            decoded = URLDecoder.decode(text, UTF_8);
        } catch (IllegalArgumentException e) {
            throw Refusal.malformed(
                    Refusal.quote(text) + " in the query is not percent-encoded properly; write % as %25.");
        }
        if (decoded.indexOf(0) >= 0) {
            throw Refusal.malformed("The query holds a NUL character; remove it.");
        }
        return decoded;
    }
}
