package prorata.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.springframework.web.util.UriUtils;
import tools.jackson.databind.JsonNode;

/** Calls the API on loopback with one key. In the JSON that it is given, an apostrophe stands for a double quote. */
public record Client(String address, String key) {
    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    /** A name as one segment of a path, or as the value of a query parameter. */
    public static String encode(String name) {
        return UriUtils.encode(name, UTF_8);
    }

    public Client withKey(String other) {
        return new Client(address, other);
    }

    /** A client with a new key, which this one must be allowed to issue. */
    public Client as(String principal, String... scopes) {
        return withKey(
                post("/keys", "{'principal':'" + principal + "','scopes':['" + String.join("','", scopes) + "']}")
                        .expect(201)
                        .at("/secret"));
    }

    public Answer get(String path) {
        return send("GET", path, "");
    }

    /** Posts under a new idempotency key. */
    public Answer post(String path, String json) {
        return post(path, json, UUID.randomUUID().toString());
    }

    public Answer post(String path) {
        return post(path, "");
    }

    public Answer post(String path, String json, String idempotencyKey) {
        return send("POST", path, json, "Idempotency-Key", idempotencyKey);
    }

    public Answer send(String method, String path, String json, String... headers) {
        return send(method, path, json.replace('\'', '"').getBytes(UTF_8), headers);
    }

    public Answer send(String method, String path, byte[] body, String... headers) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(address + "/api/v1" + path))
                .method(method, HttpRequest.BodyPublishers.ofByteArray(body));
        if (key != null) {
            request.header("Authorization", "Bearer " + key);
        }
        return send(headers.length == 0 ? request : request.headers(headers));
    }

    public static Answer send(HttpRequest.Builder request) {
        try {
            HttpResponse<String> response =
                    HTTP.send(request.timeout(Duration.ofMinutes(10)).build(), HttpResponse.BodyHandlers.ofString());
            return new Answer(response.statusCode(), response.headers(), response.body());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException(e);
        }
    }

    /** Every item of a list, following its cursors. */
    public List<JsonNode> all(String path) {
        List<JsonNode> items = new ArrayList<>();
        for (String next = path; next != null; ) {
            JsonNode page = get(next).expect(200).json();
            page.get("data").forEach(items::add);
            next = page.get("next_cursor").isNull()
                    ? null
                    : path.replaceFirst("\\?.*", "") + "?cursor="
                            + page.get("next_cursor").asString();
        }
        return items;
    }
}
