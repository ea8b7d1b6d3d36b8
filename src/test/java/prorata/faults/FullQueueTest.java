package prorata.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Store;
import prorata.support.Answer;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.TestLedger;
import prorata.support.Together;

class FullQueueTest {
    private static final int PLACES = 64;
    private static final int TOO_MANY = 16;

    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger();

    @Test
    void callersWhoFindNoPlaceGet503AndThoseWhoDidAreCommitted() {
        Client admin = LEDGER.admin();
        Shop shop = new Shop(admin);
        String account = shop.accountWith("1.00");
        IntFunction<Answer> pay = i -> admin.post("/transfers", Shop.transfer("world", account, "1.00"), "caller-" + i);
        CompletableFuture<Boolean> stalled = new CompletableFuture<>();
        CompletableFuture<Boolean> released =
                new CompletableFuture<Boolean>().completeOnTimeout(false, 1, TimeUnit.MINUTES);
        new Thread(() -> LEDGER.bean(Store.class)
                        .write(OperationClass.MONEY, tx -> stalled.complete(true) && released.join()))
                .start();
        stalled.join();

        AtomicInteger answered = new AtomicInteger();
        List<Answer> answers = Together.run(PLACES + TOO_MANY, i -> {
            Answer answer = pay.apply(i);
            if (answered.incrementAndGet() == TOO_MANY) {
                released.complete(true);
            }
            return answer;
        });

        assertThat(answers)
                .filteredOn(answer -> answer.status() != 201)
                .hasSize(TOO_MANY)
                .allSatisfy(Verdicts::requireUnavailable);
        assertThat(shop.balance(account)).isEqualTo("65.00");
        for (int i = 0; i < answers.size(); i++) {
            assertThat(pay.apply(i).expect(201).header("Idempotent-Replayed"))
                    .isEqualTo(answers.get(i).status() == 201 ? "true" : null);
        }
        assertThat(shop.balance(account)).isEqualTo("81.00");
        Verdicts.requireReconciled(admin);
    }
}
