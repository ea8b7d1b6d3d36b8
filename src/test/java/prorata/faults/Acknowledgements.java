package prorata.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import prorata.support.Client;
import prorata.support.Shop;
import tools.jackson.databind.JsonNode;

/** What the clients were told, to be held against what the ledger has. */
final class Acknowledgements {
    private static final BigDecimal OPENING_BALANCE = new BigDecimal("1000000000.00");

    private final Map<Write, String> ids = new ConcurrentHashMap<>();
    private final Set<String> firstAnswers = ConcurrentHashMap.newKeySet();

    static void prepare(Client admin) {
        admin.post(
                        "/rules",
                        "{'name':'" + Write.RULE + "','hold':'PT0S','shares':"
                                + Shop.shares("artist", "70%", "label", "30%") + "}")
                .expect(201);
        admin.post(
                        "/adjustments",
                        "{'payee':'artist','asset':'USD','amount':'" + OPENING_BALANCE + "','reason':'opening'}")
                .expect(201);
    }

    /** @param id that of the journal entry which the write made */
    void add(Write write, String id, boolean replayed) {
        String earlier = ids.putIfAbsent(write, id);
        assertThat(earlier).as("the id that %s was given before", write).isIn(null, id);
        if (!replayed) {
            addFirstAnswer(write.key());
        }
    }

    void addFirstAnswer(String what) {
        assertThat(firstAnswers.add(what)).as("%s took effect only once", what).isTrue();
    }

    int count() {
        return ids.size();
    }

    /** Writes that committed but whose answer was lost, so that only a repeat was answered. */
    long countKnownOnlyByRepeat() {
        return ids.keySet().stream()
                .filter(write -> !firstAnswers.contains(write.key()))
                .count();
    }

    /** Each is in the journal once, under the id that its client was given; nothing else is; and the balances follow. */
    void requireAppliedOnce(Client admin) {
        Shop shop = new Shop(admin);
        Patience.waitFor("settlement").until(() -> shop.settle().at("/more").equals("false"));
        requireEntries(admin, "transfer", Write.Kind.TRANSFER);
        requireEntries(admin, "distribution", Write.Kind.SALE);
        requireEntries(admin, "payout_hold", Write.Kind.PAYOUT);
        assertThat(admin.all("/entries?limit=1000&kind=payout_completion").stream()
                        .map(entry -> entry.get("reference").asString())
                        .sorted())
                .as("completed payouts")
                .isEqualTo(all(Write.Kind.PAYOUT).map(Write::key).sorted().toList());

        BigDecimal sales = total(Write.Kind.SALE);
        BigDecimal paidOut = total(Write.Kind.PAYOUT);
        assertThat(new BigDecimal(shop.balance("till"))).isEqualByComparingTo(total(Write.Kind.TRANSFER));
        assertThat(new BigDecimal(shop.balance("label", "available")))
                .isEqualByComparingTo(sales.multiply(new BigDecimal("0.3")));
        assertThat(new BigDecimal(shop.balance("artist", "paid_out"))).isEqualByComparingTo(paidOut);
        assertThat(new BigDecimal(shop.balance("artist", "available")))
                .isEqualByComparingTo(OPENING_BALANCE
                        .add(sales.multiply(new BigDecimal("0.7")))
                        .subtract(paidOut));
    }

    private void requireEntries(Client admin, String entryKind, Write.Kind kind) {
        Set<String> missing = all(kind)
                .map(write -> write.key() + " as " + ids.get(write))
                .collect(Collectors.toCollection(HashSet::new));
        List<String> extra = new ArrayList<>();
        for (JsonNode entry : admin.all("/entries?limit=1000&kind=" + entryKind)) {
            String found =
                    entry.get("reference").asString() + " as " + entry.get("id").asString();
            if (!missing.remove(found)) {
                extra.add(found);
            }
        }
        assertThat(missing).as("acknowledged but lost: %s", entryKind).isEmpty();
        assertThat(extra)
                .as("applied twice or never acknowledged: %s", entryKind)
                .isEmpty();
    }

    private Stream<Write> all(Write.Kind kind) {
        return ids.keySet().stream().filter(write -> write.kind() == kind);
    }

    private BigDecimal total(Write.Kind kind) {
        return all(kind).map(Write::amount).reduce(BigDecimal.ZERO, BigDecimal::add);
    }
}
