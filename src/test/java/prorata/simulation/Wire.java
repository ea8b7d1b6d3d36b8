package prorata.simulation;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.hc.client5.http.impl.classic.CloseableHttpClient;
import org.apache.hc.client5.http.impl.classic.HttpClients;
import org.apache.hc.core5.http.ClassicHttpRequest;
import org.apache.hc.core5.http.ContentType;
import org.apache.hc.core5.http.io.entity.EntityUtils;
import org.apache.hc.core5.http.io.entity.StringEntity;
import org.apache.hc.core5.http.message.BasicClassicHttpRequest;
import prorata.support.Client;
import tools.jackson.databind.JsonNode;

/** The server, over one kept-alive connection. The client blocks, which spares the JDK client's hops between threads. */
final class Wire implements AutoCloseable, Lasting {
    static final String ADMIN = "admin";
    private static final int EXCHANGES_KEPT = 12;

    record Response(int status, boolean replayed, String body) {
        JsonNode json() {
            return Documents.JSON.readTree(body);
        }

        Response expect(int expected) {
            if (status != expected) {
                throw new AssertionError("The model expects status " + expected + ", not " + status + ": " + body);
            }
            return this;
        }
    }

    private record Exchange(String method, String path, String key, String body, Response response) {}

    private final CloseableHttpClient http = HttpClients.createMinimal();
    private final Map<String, String> secrets = new HashMap<>();
    private final Deque<Exchange> latest = new ArrayDeque<>();
    private String address;

    void connect(Client admin) {
        address = admin.address();
        secrets.put(ADMIN, admin.key());
    }

    void issueKey(String principal, List<String> scopes) {
        JsonNode request = Documents.object("principal", principal, "scopes", scopes);
        secrets.put(
                principal,
                send("POST", "/keys", request).expect(201).json().get("secret").asString());
    }

    Response get(String path) {
        return send(ADMIN, "GET", path, null, null);
    }

    /** Every page of a list. */
    List<JsonNode> list(String path) {
        List<JsonNode> items = new ArrayList<>();
        for (String next = path; next != null; ) {
            JsonNode page = get(next).expect(200).json();
            page.get("data").forEach(items::add);
            next = page.hasNonNull("next_cursor")
                    ? path.replaceFirst("\\?.*", "") + "?cursor="
                            + page.get("next_cursor").asString()
                    : null;
        }
        return items;
    }

    /** With no idempotency key. */
    Response send(String method, String path, JsonNode body) {
        return send(ADMIN, method, path, null, body);
    }

    Response upload(String path, String csv) {
        return exchange(ADMIN, "POST", path, null, csv, ContentType.create("text/csv", UTF_8));
    }

    Response send(String principal, String method, String path, String key, JsonNode body) {
        String text = body == null ? "" : Documents.JSON.writeValueAsString(body);
        return exchange(principal, method, path, key, text, ContentType.APPLICATION_JSON);
    }

    private Response exchange(String principal, String method, String path, String key, String text, ContentType type) {
        ClassicHttpRequest request = new BasicClassicHttpRequest(method, URI.create(address + "/api/v1" + path));
        request.addHeader("Authorization", "Bearer " + secrets.get(principal));
        if (key != null) {
            request.addHeader("Idempotency-Key", key);
        }
        if (!text.isEmpty()) {
            request.setEntity(new StringEntity(text, type));
        }
        try {
            Response response = http.execute(
                    request,
                    answer -> new Response(
                            answer.getCode(),
                            answer.containsHeader("Idempotent-Replayed"),
                            answer.getEntity() == null ? "" : EntityUtils.toString(answer.getEntity(), UTF_8)));
            latest.addLast(new Exchange(method, path, key, text, response));
            if (latest.size() > EXCHANGES_KEPT) {
                latest.removeFirst();
            }
            return response;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    String latestExchanges() {
        return latest.stream().map(Exchange::toString).collect(Collectors.joining("\n"));
    }

    @Override
    public void close() throws IOException {
        http.close();
    }
}
