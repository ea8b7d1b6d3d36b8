package prorata.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/**
 * Stands in for Stripe on loopback. It has the routes, parameters and fields of Stripe's API that Prorata uses, and its
 * documented ways: the rate limiter and the key's check come before idempotency, and any other answer to a POST, a 500
 * too, is repeated under its idempotency key for 24 hours.
 */
public final class StripeServer implements AutoCloseable {
    public static final String KEY = "sk_test_ofALoopbackServer";
    public static final String SECRET = "whsec_ofALoopbackServer";

    /** A destination that does not exist. */
    public static final String CLOSED = "acct_1ClosedLongAgo00";

    static final JsonMapper JSON = JsonMapper.builder().build();
    private static final Duration KEYS_LAST = Duration.ofHours(24);

    /** What can befall one request. */
    public enum Mishap {
        RATE_LIMITED,
        /** A page of HTML from something in front of the API. */
        BAD_GATEWAY,
        FAILS_BEFORE,
        FAILS_AFTER,
        /** It is carried out, and the connection closes half-way through the answer. */
        ANSWER_LOST,
        /** It is carried out, and no answer comes until {@link #answerLate}. */
        HANGS
    }

    private record Response(int status, String body) {}

    private record Stored(Map<String, String> parameters, Response response, Instant at) {}

    public final Queue<Mishap> nextPosts = new ConcurrentLinkedQueue<>();
    public final Queue<Mishap> nextGets = new ConcurrentLinkedQueue<>();
    public final List<String> requests = new CopyOnWriteArrayList<>();
    public volatile boolean down;
    public volatile boolean keyRevoked;

    /** Runs before each request, as in "POST /v1/transfers", is looked at. */
    public volatile Consumer<String> before = request -> {};

    private final Clock clock;
    private final HttpServer server;
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final List<ObjectNode> objects = new CopyOnWriteArrayList<>();
    private final Map<String, Stored> idempotency = new HashMap<>();
    private volatile CompletableFuture<Boolean> mayAnswer = new CompletableFuture<>();

    public StripeServer(Clock clock) {
        this.clock = clock;
        try {
            server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        server.createContext("/", this::serve);
        server.setExecutor(threads);
        server.start();
    }

    public Map<String, String> settings() {
        return Map.of(
                "PRORATA_STRIPE_URL", "http://127.0.0.1:" + server.getAddress().getPort(),
                "PRORATA_STRIPE_KEY", KEY,
                "PRORATA_STRIPE_WEBHOOK_SECRET", SECRET);
    }

    /** On a ledger's clock, and in its settings. */
    public static StripeServer behind(TestLedger ledger) {
        StripeServer stripe = new StripeServer(ledger.clock);
        stripe.settings().forEach(ledger::with);
        return stripe;
    }

    public synchronized ObjectNode create(String object, String prefix) {
        ObjectNode node = JSON.createObjectNode()
                .put("id", "%s_%014d".formatted(prefix, objects.size() + 1))
                .put("object", object)
                .put("created", clock.instant().getEpochSecond());
        objects.add(node);
        return node;
    }

    /** Oldest first. */
    public List<ObjectNode> all(String object) {
        return objects.stream()
                .filter(each -> each.get("object").asString().equals(object))
                .toList();
    }

    public void answerLate() {
        CompletableFuture<Boolean> waiting = mayAnswer;
        mayAnswer = new CompletableFuture<>();
        waiting.complete(true);
    }

    private void serve(HttpExchange exchange) throws IOException {
        try (exchange) {
            boolean isPost = exchange.getRequestMethod().equals("POST");
            Map<String, String> parameters = parse(
                    isPost
                            ? new String(exchange.getRequestBody().readAllBytes(), UTF_8)
                            : exchange.getRequestURI().getRawQuery());
            String request =
                    exchange.getRequestMethod() + " " + exchange.getRequestURI().getPath();
            requests.add(request);
            before.accept(request);
            Mishap mishap = down ? Mishap.BAD_GATEWAY : (isPost ? nextPosts : nextGets).poll();
            CompletableFuture<Boolean> late = mayAnswer;
            Response response = respond(exchange, parameters, mishap);
            if (mishap == Mishap.HANGS) {
                late.join();
            }
            byte[] body = response.body().getBytes(UTF_8);
            exchange.getResponseHeaders().set("Connection", "close");
            exchange.sendResponseHeaders(response.status(), body.length);
            exchange.getResponseBody().write(body, 0, mishap == Mishap.ANSWER_LOST ? body.length / 2 : body.length);
        }
    }

    private synchronized Response respond(HttpExchange exchange, Map<String, String> parameters, Mishap mishap) {
        String authorisation = exchange.getRequestHeaders().getFirst("Authorization");
        if (mishap == Mishap.BAD_GATEWAY) {
            return new Response(502, "<html>Bad gateway for " + authorisation + "</html>");
        }
        if (mishap == Mishap.RATE_LIMITED) {
            return error(429, "invalid_request_error", "rate_limit", "Request rate limit exceeded.");
        }
        if (keyRevoked || !("Bearer " + KEY).equals(authorisation)) {
            return error(401, "invalid_request_error", "api_key_expired", "Expired API Key provided: " + KEY);
        }
        String[] path = exchange.getRequestURI().getPath().split("/", -1);
        if (exchange.getRequestMethod().equals("GET")) {
            return mishap == Mishap.FAILS_BEFORE ? serverError() : get(path, parameters);
        }
        String key = exchange.getRequestHeaders().getFirst("Idempotency-Key");
        Stored earlier = key == null ? null : idempotency.get(key);
        if (earlier != null && clock.instant().isBefore(earlier.at().plus(KEYS_LAST))) {
            return earlier.parameters().equals(parameters)
                    ? earlier.response()
                    : error(400, "idempotency_error", null, "The key was used with other parameters.");
        }
        Response done = mishap == Mishap.FAILS_BEFORE ? serverError() : transfer(path, parameters);
        Response response = mishap == Mishap.FAILS_AFTER ? serverError() : done;
        idempotency.put(key, new Stored(parameters, response, clock.instant()));
        return response;
    }

    private Response get(String[] path, Map<String, String> parameters) {
        String object = path[2].replaceFirst("s$", "");
        if (path.length == 4) {
            return unknown(parameters, "expand\\[\\d*]")
                    .orElseGet(() -> all(object).stream()
                            .filter(each -> each.get("id").asString().equals(path[3]))
                            .findFirst()
                            .map(found -> new Response(
                                    200, expanded(found, parameters, "").toString()))
                            .orElse(error(
                                    404,
                                    "invalid_request_error",
                                    "resource_missing",
                                    "No such " + object + ": '" + path[3] + "'")));
        }
        String filters = switch (object) {
            case "transfer" -> "transfer_group|destination";
            case "event" -> "types\\[\\d*]";
            default -> "charge";
        };
        return unknown(parameters, "expand\\[\\d*]|limit|starting_after|created\\[gte]|" + filters)
                .orElseGet(() -> list(object, parameters));
    }

    private Response list(String object, Map<String, String> parameters) {
        int limit = Integer.parseInt(parameters.getOrDefault("limit", "10"));
        if (limit < 1 || limit > 100) {
            return error(400, "invalid_request_error", "parameter_invalid_integer", "Invalid limit.");
        }
        List<JsonNode> found = all(object).stream()
                .sorted(Comparator.comparing((ObjectNode each) -> each.get("id").asString())
                        .reversed())
                .filter(each -> Stream.of("charge", "transfer_group", "destination")
                        .allMatch(name -> !parameters.containsKey(name)
                                || parameters.get(name).equals(each.path(name).asString(""))))
                .filter(each ->
                        each.get("created").asLong() >= Long.parseLong(parameters.getOrDefault("created[gte]", "0")))
                .filter(each -> each.get("id").asString().compareTo(parameters.getOrDefault("starting_after", "~")) < 0)
                .<JsonNode>map(each -> expanded(each, parameters, "data."))
                .toList();
        ObjectNode page = JSON.createObjectNode()
                .put("object", "list")
                .put("url", "/v1/" + object + "s")
                .put("has_more", found.size() > limit);
        page.putArray("data").addAll(found.stream().limit(limit).toList());
        return new Response(200, page.toString());
    }

    private ObjectNode expanded(ObjectNode object, Map<String, String> parameters, String prefix) {
        ObjectNode copy = object.deepCopy();
        parameters.forEach((name, field) -> {
            if (name.startsWith("expand[") && field.startsWith(prefix)) {
                String own = field.substring(prefix.length());
                objects.stream()
                        .filter(each -> each.get("id").equals(object.get(own)))
                        .forEach(each -> copy.set(own, each));
            }
        });
        return copy;
    }

    private Response transfer(String[] path, Map<String, String> parameters) {
        Optional<Response> unknown = unknown(
                parameters, "amount|currency|destination|description|transfer_group|metadata\\[[^\\[\\]]{1,40}]");
        if (unknown.isPresent()) {
            return unknown.get();
        }
        if (!path[2].equals("transfers")
                || !parameters.getOrDefault("amount", "").matches("[1-9]\\d*")
                || !parameters.getOrDefault("currency", "").matches("[a-z]{3}")) {
            return error(400, "invalid_request_error", "parameter_missing", "Give an amount and a currency.");
        }
        String destination = parameters.getOrDefault("destination", CLOSED);
        if (destination.equals(CLOSED)) {
            return error(
                    400, "invalid_request_error", "resource_missing", "No such destination: '" + destination + "'");
        }
        ObjectNode transfer = create("transfer", "tr")
                .put("amount", Long.parseLong(parameters.get("amount")))
                .put("amount_reversed", 0)
                .put("reversed", false)
                .put("currency", parameters.get("currency"))
                .put("destination", destination)
                .put("transfer_group", parameters.get("transfer_group"));
        ObjectNode metadata = transfer.putObject("metadata");
        parameters.forEach((name, value) -> {
            if (name.startsWith("metadata[")) {
                metadata.put(name.substring("metadata[".length(), name.length() - 1), value);
            }
        });
        return new Response(200, transfer.toString());
    }

    private static Optional<Response> unknown(Map<String, String> parameters, String known) {
        return parameters.keySet().stream()
                .filter(name -> !name.matches(known))
                .findFirst()
                .map(name -> error(
                        400, "invalid_request_error", "parameter_unknown", "Received unknown parameter: " + name));
    }

    private static Response serverError() {
        return error(500, "api_error", null, "Something went wrong for " + KEY + ".");
    }

    private static Response error(int status, String type, String code, String message) {
        ObjectNode body = JSON.createObjectNode();
        body.putObject("error").put("type", type).put("code", code).put("message", message);
        return new Response(status, body.toString());
    }

    private static Map<String, String> parse(String form) {
        return form == null || form.isEmpty()
                ? Map.of()
                : Stream.of(form.split("&"))
                        .map(pair -> pair.split("=", 2))
                        .collect(Collectors.toMap(
                                pair -> URLDecoder.decode(pair[0], UTF_8), pair -> URLDecoder.decode(pair[1], UTF_8)));
    }

    @Override
    public void close() {
        answerLate();
        server.stop(0);
        threads.shutdownNow();
    }
}
