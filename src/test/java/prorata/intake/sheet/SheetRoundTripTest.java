package prorata.intake.sheet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.StringReader;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import prorata.ledger.catalogue.ChangeRequest;
import prorata.ledger.catalogue.Item;
import prorata.ledger.catalogue.ItemKey;
import prorata.ledger.catalogue.Splits;
import prorata.ledger.governance.Fee;
import prorata.ledger.governance.Roles;
import prorata.ledger.governance.Share;
import prorata.money.Fraction;
import prorata.platform.json.Json;
import prorata.platform.value.Name;
import prorata.support.Answer;
import prorata.support.TestLedger;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** Seeded catalogues of every kind of item, with the worst text that the API takes. */
class SheetRoundTripTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger();

    @RegisterExtension
    static final TestLedger COPY = new TestLedger();

    private static final List<String> PIECES = List.of(
            "=",
            "+",
            "-",
            "@",
            "'",
            "\"",
            "=\"",
            ",",
            ";",
            ";;",
            "|",
            " ",
            "\u00A0",
            "0",
            "007",
            "1",
            ".0",
            "E+11",
            "/3",
            "%",
            "123456789012",
            "Total",
            "TRUE",
            "Mar",
            "Share",
            "–",
            "＝",
            "Björk",
            "e\u0301",
            "東京",
            "🎵",
            "x");
    private static final List<String> ONLY_IN_TITLES = List.of("\n", "\r\n", "\t", "\u200B", "\uFEFF", "\u2003");
    private static final Name RULE = new Name("=shared; rule");

    private final Random random = new Random(Long.getLong("seed", 1));
    private final Set<ItemKey> taken = new HashSet<>();
    private final List<Name> simple = new ArrayList<>();

    @Test
    void theSheetChangesNothingWhenSentBackAndHoldsTheWholeCatalogue() throws IOException {
        for (TestLedger ledger : List.of(LEDGER, COPY)) {
            ledger.admin()
                    .post(
                            "/rules",
                            "{'name':'" + RULE + "','shares':[{'role':'seller','fallback':'shop','share':'100%'}]}")
                    .expect(201);
        }
        List<Item> items = Stream.generate(this::item).limit(600).toList();
        LEDGER.admin()
                .send("POST", "/catalogue-changes", Json.bytes(new ChangeRequest(items)))
                .expect(201);
        String sheet = LEDGER.admin().get("/items/sheet").expect(200).body();

        Answer back = send(LEDGER, sheet);

        assertThat(back.at("/differences")).isEqualTo("[]");
        assertThat(back.at("/unchanged")).isEqualTo("600");
        assertThat(CSVFormat.RFC4180.parse(new StringReader(sheet)).stream().flatMap(CSVRecord::stream))
                .noneMatch(cell -> cell.matches("(?s)\\s*[=+@＝-].*|0[0-9]+|[0-9]{12,}|[0-9]+/[0-9]+|[0-9]+E\\+11"));
        send(COPY, sheet);
        assertThat(splitsIn(COPY)).isEqualTo(splitsIn(LEDGER));
    }

    private static Answer send(TestLedger ledger, String sheet) {
        return ledger.admin()
                .send("POST", "/catalogue-changes/sheet", sheet.getBytes(UTF_8))
                .expect(201);
    }

    /** A sheet does not keep titles' line breaks, nor no-break spaces. */
    private static Set<JsonNode> splitsIn(TestLedger ledger) {
        return ledger.admin().all("/items?limit=1000").stream()
                .map(item ->
                        ((ObjectNode) item).without(List.of("title", "group")).toString())
                .map(json -> JsonMapper.shared().readTree(json.replace('\u00A0', ' ')))
                .collect(Collectors.toSet());
    }

    private Item item() {
        Name id = identifier();
        Duration hold = pick(Arrays.asList(
                null, Duration.ZERO, Duration.ofDays(1), Duration.ofDays(45), Duration.ofMillis(5_400_001)));
        int kind = simple.isEmpty() ? 0 : random.nextInt(4);
        Splits splits = switch (kind) {
            case 1 ->
                Splits.byRule(
                        RULE,
                        random.nextBoolean() ? null : new Roles(new TreeMap<>(Map.of(new Name("seller"), name()))));
            case 2 -> new Splits(null, null, hold, null, null, some(1, () -> pick(simple)));
            default ->
                new Splits(
                        shares(),
                        some(0, () -> new Fee(name(), "USD", BigDecimal.valueOf(1 + random.nextInt(500), 2))),
                        hold,
                        null,
                        null,
                        null);
        };
        if (kind != 2) {
            simple.add(id);
        }
        return Item.of(id, title(), title(), some(0, this::identifier), splits);
    }

    private List<Share> shares() {
        List<Long> weights = some(1, () -> 1 + random.nextLong(pick(List.of(3L, 1000L, 1_000_000_000L))));
        long sum = weights.stream().mapToLong(Long::longValue).sum();
        return weights.stream()
                .map(weight -> new Fraction(BigInteger.valueOf(weight), BigInteger.valueOf(sum)))
                .map(part -> random.nextInt(5) > 0
                        ? new Share(name(), null, null, part)
                        : new Share(null, name(), random.nextBoolean() ? name() : null, part))
                .toList();
    }

    private Name identifier() {
        return Stream.generate(this::name)
                .filter(name -> taken.add(ItemKey.of(name)))
                .findFirst()
                .orElseThrow();
    }

    private Name name() {
        String text = String.join("", some(1, () -> pick(PIECES)));
        return Name.normalise(text).isEmpty() ? name() : new Name(text);
    }

    private String title() {
        String text = String.join("", some(0, () -> pick(random.nextInt(4) == 0 ? ONLY_IN_TITLES : PIECES)));
        return text.isBlank() ? null : text;
    }

    private <T> List<T> some(int least, Supplier<T> one) {
        return Stream.generate(one).limit(random.nextInt(least, 4)).toList();
    }

    private <T> T pick(List<T> from) {
        return from.get(random.nextInt(from.size()));
    }
}
