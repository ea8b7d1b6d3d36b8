package prorata.intake;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import prorata.support.Answer;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.TestLedger;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.json.JsonMapper;

/** Small files of the kinds that are easy to misread, each imported into a ledger of its own. */
@Behaviour
class FileCasesTest {
    /**
     * @param net what the rule's fallback ends with, by asset
     * @param payees what each ends with, in dollars
     * @param warning the code that the last file gets
     * @param refusal a word in the last file's refusal
     */
    record Case(
            String kind,
            List<String> files,
            Map<String, List<String>> options,
            @Nullable Map<String, String> net,
            @Nullable Map<String, String> payees,
            @Nullable String warning,
            @Nullable String refusal) {}

    static Stream<Named<Case>> cases() throws IOException {
        Case[] cases = JsonMapper.builder()
                .enable(
                        DeserializationFeature.ACCEPT_SINGLE_VALUE_AS_ARRAY,
                        DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
                .build()
                .readValue(file("cases.json"), Case[].class);
        return Stream.of(cases).map(each -> Named.of(each.kind(), each));
    }

    @ParameterizedTest
    @MethodSource("cases")
    void eachEndsAsItShould(Case given) throws IOException {
        try (TestLedger ledger = new TestLedger().start()) {
            Client api = ledger.admin();
            api.post("/rules", "{'name':'sales','shares':[{'role':'seller','fallback':'house','share':'100%'}]}")
                    .expect(201);
            List<Answer> answers = send(api, given);
            Answer last = answers.get(answers.size() - 1);
            if (given.refusal() != null) {
                assertThat(last.refused(422, "invalid_file")).contains(given.refusal());
                assertThat(api.all("/distributions")).isEmpty();
                return;
            }
            answers.forEach(
                    answer -> assertThat(answer.expect(201).at("/state")).isEqualTo("completed"));
            if (given.warning() != null) {
                assertThat(last.each("/warnings", "code")).contains(given.warning());
                return;
            }
            requireEarnings(api, given);
            send(api, given).forEach(again -> again.expect(201));
            requireEarnings(api, given);
        }
    }

    private static void requireEarnings(Client api, Case given) {
        if (given.payees() == null) {
            assertThat(earnings(api, "house")).isEqualTo(requireNonNull(given.net()));
        } else {
            given.payees()
                    .forEach((payee, sum) -> assertThat(earnings(api, payee)).isEqualTo(Map.of("USD", sum)));
        }
    }

    private static Map<String, String> earnings(Client api, String payee) {
        return api.get("/payees/" + Client.encode(payee)).expect(200).json().get("balances").properties().stream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey,
                        balance -> new BigDecimal(
                                        balance.getValue().get("pending").asString())
                                .add(new BigDecimal(
                                        balance.getValue().get("available").asString()))
                                .subtract(new BigDecimal(
                                        balance.getValue().get("debt").asString()))
                                .toPlainString()));
    }

    private static List<Answer> send(Client api, Case given) throws IOException {
        String options = given.options().entrySet().stream()
                .flatMap(option ->
                        option.getValue().stream().map(value -> "&" + option.getKey() + "=" + Client.encode(value)))
                .collect(Collectors.joining());
        List<Answer> answers = new ArrayList<>();
        for (String name : given.files()) {
            answers.add(api.send("POST", "/imports?rule=sales&wait=true" + options, file(name)));
        }
        return answers;
    }

    private static byte[] file(String name) throws IOException {
        try (InputStream content = requireNonNull(FileCasesTest.class.getResourceAsStream("cases/" + name))) {
            return content.readAllBytes();
        }
    }
}
