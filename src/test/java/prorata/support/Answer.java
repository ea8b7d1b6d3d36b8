package prorata.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.http.HttpHeaders;
import java.util.List;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** An HTTP response, with the checks that tests make of one. */
public record Answer(int status, HttpHeaders headers, String body) {
    private static final JsonMapper JSON = JsonMapper.builder().build();

    public JsonNode json() {
        return JSON.readTree(body);
    }

    /** The value at a JSON pointer, as text. It must be there. */
    public String at(String pointer) {
        JsonNode node = json().at(pointer);
        assertThat(node.isMissingNode())
                .as("%s is missing from %s", pointer, body)
                .isFalse();
        return node.isValueNode() ? node.asString() : node.toString();
    }

    /** One field of each item in the array at a pointer. */
    public List<String> each(String pointer, String field) {
        at(pointer);
        return json().at(pointer)
                .valueStream()
                .map(item -> item.at("/" + field).asString())
                .toList();
    }

    public String id() {
        return at("/id");
    }

    public String header(String name) {
        return headers.firstValue(name).orElse(null);
    }

    public Answer expect(int expected) {
        assertThat(status).as(body).isEqualTo(expected);
        return this;
    }

    /** Checks that this is a problem with that status and code, and gives its detail. */
    public String refused(int expected, String code) {
        expect(expected);
        assertThat(header("Content-Type")).startsWith("application/problem+json");
        assertThat(at("/code")).as(body).isEqualTo(code);
        return at("/detail");
    }
}
