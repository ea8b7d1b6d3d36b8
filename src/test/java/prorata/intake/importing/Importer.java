package prorata.intake.importing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import prorata.support.Answer;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.TestLedger;

/** Sends files under a rule of its own, which gives 70% to the role seller and the rest to the house. */
record Importer(Client api, String rule, String house) {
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

    /** Waits, in a feed that no other test has. */
    Answer send(String options, String file) {
        return send(options, file.getBytes(UTF_8));
    }

    Answer send(String options, byte[] file) {
        return post("wait=true&feed=" + rule + "&" + options, file);
    }

    Answer post(String options, byte[] file, String... headers) {
        return api.send(
                "POST",
                "/imports?rule=" + rule + "&" + options.replace(" ", "%20").replace("|", "%7C"),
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
