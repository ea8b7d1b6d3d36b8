package prorata.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import tools.jackson.databind.JsonNode;

/** Holds what the bank has paid against what the server says was paid. The model has no part in it. */
final class BankCheck {
    private final Map<String, String> mergedInto = new HashMap<>();
    private final Map<String, BigDecimal> byBank = new TreeMap<>();
    private final Map<String, BigDecimal> byLedger = new TreeMap<>();

    private BankCheck() {}

    /** For each person, under all their names, and each asset. Every notice must have been recorded. */
    static void requireAgreement(Bank bank, Wire wire) {
        new BankCheck().compare(bank, wire);
    }

    private void compare(Bank bank, Wire wire) {
        List<JsonNode> payees = wire.list("/payees?limit=1000");
        payees.stream()
                .filter(payee -> payee.has("merged_into"))
                .forEach(payee -> mergedInto.put(
                        payee.get("id").asString(), payee.get("merged_into").asString()));
        for (JsonNode payee : payees) {
            for (Map.Entry<String, JsonNode> balance : payee.get("balances").properties()) {
                BigDecimal paidOut =
                        new BigDecimal(balance.getValue().get("paid_out").asString());
                add(byLedger, payee.get("id").asString(), Coin.valueOf(balance.getKey()), paidOut);
            }
        }
        wire.list("/payouts?state=completed&limit=1000").stream()
                .map(Bank.Order::of)
                .forEach(payout -> add(
                        byLedger, payout.payee(), payout.coin(), payout.fee().negate()));
        bank.transfers.stream()
                .filter(Bank.Transfer::stands)
                .map(transfer -> transfer.order)
                .forEach(order -> add(byBank, order.payee(), order.coin(), order.net()));
        byLedger.values().removeIf(amount -> amount.signum() == 0);
        assertThat(byBank).as("what the bank has paid").isNotEmpty();
        assertThat(byLedger)
                .as("paid_out less fees, against what the bank has paid")
                .containsExactlyInAnyOrderEntriesOf(byBank);
    }

    private void add(Map<String, BigDecimal> sums, String name, Coin coin, BigDecimal amount) {
        String person = name;
        while (mergedInto.containsKey(person)) {
            person = mergedInto.get(person);
        }
        sums.merge(person + " in " + coin, amount.setScale(coin.scale), BigDecimal::add);
    }
}
