package prorata.intake.importing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import prorata.support.Answer;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.TestLedger;
import tools.jackson.databind.JsonNode;

/** Sends files under a rule of its own, which gives 70% to the role seller and the rest to the house. */
record Importer(Client api, String rule, String house) {
    private static final String BY_CATALOGUE = "catalogue";

    static Importer on(TestLedger ledger) {
        Importer importer = new Importer(ledger.admin(), Shop.unique("rule"), Shop.unique("house"));
        importer.api
                .post(
                        "/rules",
                        "{'name':'%s','hold':'PT0S','shares':[{'role':'seller','fallback':'%s','share':'70%%'},{'payee':'%s','share':'30%%'}]}"
                                .formatted(importer.rule, importer.house, importer.house))
                .expect(201);
        return importer;
    }

    /** Under a rule that gives everything to the role seller, and has no fallback. */
    static Importer needingASeller(TestLedger ledger) {
        Importer importer = new Importer(ledger.admin(), Shop.unique("rule"), Shop.unique("house"));
        importer.api
                .post("/rules", "{'name':'" + importer.rule + "','shares':[{'role':'seller','share':'100%'}]}")
                .expect(201);
        return importer;
    }

    /** With no rule, so that the catalogue splits the rows. Its rule is only the name of its feed. */
    static Importer byCatalogue(TestLedger ledger) {
        return new Importer(ledger.admin(), Shop.unique(BY_CATALOGUE), Shop.unique("house"));
    }

    /** Waits, in a feed that no other test has. */
    Answer send(String options, String file) {
        return send(options, file.getBytes(UTF_8));
    }

    Answer send(String options, byte[] file) {
        return post("wait=true&feed=" + rule + "&" + options, file);
    }

    /** Imports a file after a dry run, which must have foreseen its counts, totals and faults and what each payee gets. */
    Answer previewAndSend(String options, String file) {
        Answer preview = send(options + "&dry_run=true", file).expect(200);
        List<Answer> done = new ArrayList<>();
        assertThat(earnedBy(() -> done.add(send(options, file).expect(201))))
                .isEqualTo(preview.json()
                        .get("payees")
                        .valueStream()
                        .collect(Collectors.toMap(
                                each -> each.get("payee").asString() + " "
                                        + each.get("asset").asString(),
                                each -> new BigDecimal(each.get("amount").asString()))));
        assertThat(counts(done.get(0))).isEqualTo(counts(preview));
        assertThat(done.get(0).at("/unmatched")).isEqualTo(preview.at("/unmatched"));
        assertThat(done.get(0).at("/totals")).isEqualTo(preview.at("/totals"));
        assertThat(faults(done.get(0))).isEqualTo(faults(preview));
        return done.get(0);
    }

    /** Adds items to the catalogue, each given as JSON. */
    void add(String... items) {
        api.post("/catalogue-changes", "{'items':[" + String.join(",", items) + "]}")
                .expect(201);
    }

    /** An item that pays all to one payee, at once. */
    static String item(String id, String payee) {
        return "{'id':'" + id + "','hold':'PT0S','shares':" + Shop.shares(payee, "100%") + "}";
    }

    /** What waits under an identifier, if anything. */
    Optional<JsonNode> unmatched(String identifier) {
        return api.all("/unmatched").stream()
                .filter(each -> each.get("identifier").asString().equals(identifier))
                .findFirst();
    }

    Answer undo(String id) {
        return api.post("/imports/" + id + "/undo", "{'reason':'wrong rule'}");
    }

    /** What a payee holds in USD, less their debt. */
    String earned(String payee) {
        return holdings().getOrDefault(payee + " USD", new BigDecimal("0.00")).toPlainString();
    }

    /** What some work changed of payees' holdings, by payee and asset, such as "Ida USD". */
    Map<String, BigDecimal> earnedBy(Runnable work) {
        Map<String, BigDecimal> before = holdings();
        work.run();
        Map<String, BigDecimal> changes = holdings();
        before.forEach((key, amount) -> changes.merge(key, amount.negate(), BigDecimal::add));
        changes.values().removeIf(change -> change.signum() == 0);
        return changes;
    }

    private Map<String, BigDecimal> holdings() {
        Map<String, BigDecimal> held = new HashMap<>();
        for (JsonNode payee : api.all("/payees?limit=1000")) {
            payee.get("balances")
                    .forEachEntry((asset, pockets) -> held.put(
                            payee.get("id").asString() + " " + asset,
                            new BigDecimal(pockets.get("pending").asString())
                                    .add(new BigDecimal(pockets.get("available").asString()))
                                    .subtract(new BigDecimal(pockets.get("debt").asString()))));
        }
        return held;
    }

    Answer post(String options, byte[] file, String... headers) {
        return api.send(
                "POST",
                "/imports?" + (rule.startsWith(BY_CATALOGUE) ? "" : "rule=" + rule + "&")
                        + options.replace(" ", "%20").replace("|", "%7C"),
                file,
                headers);
    }

    /** The state, and the rows distributed, refunded, skipped, already imported and failed. */
    static String counts(Answer answer) {
        return Stream.of("state", "distributed", "refunded", "skipped", "already_imported", "failed")
                .map(field -> answer.at("/" + field))
                .collect(Collectors.joining(" "));
    }

    /** Each fault's row, column and cause. */
    static List<String> faults(Answer answer) {
        return answer.json()
                .get("faults")
                .valueStream()
                .map(fault -> fault.get("row") + " " + fault.path("column").asString("-") + ": "
                        + fault.get("cause").asString())
                .toList();
    }
}
