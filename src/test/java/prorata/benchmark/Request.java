package prorata.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;

/**
 * One HTTP request of a load.
 *
 * @param kind the name under which its latency is counted
 * @param body null for a GET
 * @param items how many results a batch must report as created; zero for any other request
 */
record Request(String kind, String path, String body, int items) {
    static Request get(String kind, String path) {
        return new Request(kind, path, null, 0);
    }

    static Request post(String kind, String path, String body) {
        return new Request(kind, path, body, 0);
    }

    /** As random as a UUID, without the cost of a secure generator on the cores that the server needs. */
    static String randomKey() {
        ThreadLocalRandom random = ThreadLocalRandom.current();
        return new UUID(random.nextLong(), random.nextLong()).toString();
    }

    byte[] bytes(String apiKey) {
        String head = (body == null ? "GET" : "POST") + " /api/v1" + path
                + " HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer " + apiKey + "\r\n";
        if (body == null) {
            return (head + "\r\n").getBytes(UTF_8);
        }
        String key = items == 0 ? "Idempotency-Key: " + randomKey() + "\r\n" : "";
        return (head + key + "Content-Type: application/json\r\nContent-Length: " + body.length() + "\r\n\r\n" + body)
                .getBytes(UTF_8);
    }

    /** How many operations the answer reports as done. */
    int successes(int status, String answer) {
        if (status / 100 != 2 || items == 0) {
            return status / 100 == 2 ? 1 : 0;
        }
        return org.springframework.util.StringUtils.countOccurrencesOf(answer, "\"status\":201");
    }
}
