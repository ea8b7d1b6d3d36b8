package prorata.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The comparisons in this package notice each kind of break, and let additions pass. */
class GuardsTest {
    private static final String SCHEMAS = "/components/schemas/";
    private static final String PAYOUTS = "/paths/~1api~1v1~1payouts";
    private static final JsonNode RELEASED = Release.JSON.readTree(Release.text("openapi.json"));

    @ParameterizedTest
    @CsvSource({
        PAYOUTS + ", post, gone: POST /api/v1/payouts",
        PAYOUTS + "/get, parameters, gone: GET /api/v1/payouts query payee",
        PAYOUTS + "/post/responses, 201, gone: POST /api/v1/payouts 201",
        SCHEMAS + "PayoutRequest/properties, fee, gone: POST /api/v1/payouts body application/json $.fee",
        SCHEMAS + "Payout/properties, net, gone: GET /api/v1/payouts 200 application/json $.data[].net",
        SCHEMAS + "Payout/properties/net, type, gone: GET /api/v1/payouts/{} 200 application/json $.net as string",
        SCHEMAS + "Payout/properties/state, enum, gone: GET /api/v1/payouts/{} 200 application/json $.state = held"
    })
    void aRemovalIsABreak(String pointer, String field, String finding) {
        assertThat(breaksAfter(pointer, node -> node.remove(field))).contains(finding);
    }

    @Test
    void aNewlyRequiredFieldOrParameterIsABreak() {
        assertThat(breaksAfter(
                        SCHEMAS + "PayoutRequest",
                        node -> node.withArray("required").add("fee")))
                .containsExactly("newly required: POST /api/v1/payouts body application/json $.fee");
        assertThat(breaksAfter(PAYOUTS + "/get/parameters/0", node -> node.put("required", true)))
                .containsExactly("newly required: GET /api/v1/payouts query payee");
    }

    @Test
    void anOptionalObjectMayComeWithRequiredFieldsOfItsOwn() {
        JsonNode added = json("{'type':'object','required':['rail'],'properties':{'rail':{'type':'string'}}}");

        assertThat(breaksAfter(SCHEMAS + "PayoutRequest/properties", node -> node.set("via", added)))
                .isEmpty();
    }

    @Test
    void anAnswerMayGainFieldsButNotLoseOrChangeThem() {
        JsonNode then = json("{'a':'1.00','b':[{'c':1}],'d':[1],'e':true}");

        assertThat(Losses.inJson("", then, json("{'a':'1.00','b':[{'c':1,'x':2}],'d':[1],'e':true,'y':3}")))
                .isEmpty();
        assertThat(Losses.inJson("", then, json("{'a':'1.0','b':[{}],'d':[1,2],'e':true}")))
                .containsExactly(
                        "/a was \"1.00\", and is \"1.0\"", "/b/0/c was 1, and is missing", "/d had 1 items, and has 2");
    }

    @Test
    void aFileMayGainLinesAndColumnsButNotLoseOrChangeThem() {
        assertThat(Losses.inText("a,b\n1,2\n", "title\na,b,c\n1,2,3\n")).isEmpty();
        assertThat(Losses.inText("a,b\n1,2\n", "a,b\n1,25\n")).containsExactly("lacks the line 1,2");
    }

    private static List<String> breaksAfter(String pointer, Consumer<ObjectNode> change) {
        JsonNode changed = RELEASED.deepCopy();
        change.accept((ObjectNode) changed.at(pointer));
        return new ApiTerms(RELEASED).brokenBy(new ApiTerms(changed));
    }

    private static JsonNode json(String text) {
        return Release.JSON.readTree(text.replace('\'', '"'));
    }
}
