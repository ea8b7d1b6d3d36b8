package prorata.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import prorata.support.Client;
import prorata.support.Jar;
import prorata.support.Programs;
import prorata.support.Shop;
import tools.jackson.databind.JsonNode;

/** Runs docs/worker.py and docs/mock_provider.py as they are. Five workers stop at five steps, so one kill tries all. */
class ExampleWorkerIT {
    private static final Pattern LISTENING = Pattern.compile("listening on (\\S+)\\R");

    @TempDir
    Path directory;

    private final List<Process> scripts = new ArrayList<>();
    private final List<Relay> relays = new ArrayList<>();
    private Server server;
    private String workerKey = "";

    @AfterEach
    void stopEverything() {
        kill(scripts);
        relays.forEach(Relay::close);
        if (server != null) {
            server.close();
        }
    }

    @Test
    void killingTheWorkerOrTheServerAtAnyStepLeavesEachPayoutPaidOnce() throws IOException {
        Path payments = directory.resolve("payments.txt");
        run(payments, "docs/mock_provider.py", "--port", "0");
        Patience.waitFor("the provider")
                .until(() -> LISTENING.matcher(Files.readString(payments)).find());
        String provider = LISTENING
                .matcher(Files.readString(payments))
                .results()
                .findFirst()
                .orElseThrow()
                .group(1);
        // On a busy machine short leases run out by themselves, and each time costs an attempt.
        server = new Server(new Jar(directory).with("PRORATA_PAYOUT_ATTEMPTS", "100")).start();
        workerKey = server.admin().as("worker", "work").key();
        String payee = new Shop(server.admin()).payeeWith("100.00");
        server.admin()
                .send("PATCH", "/payees/" + payee, "{'destination':'account-1'}")
                .expect(200);

        kill(stopAWorkerAtEachStep(payee, provider));
        relays.forEach(Relay::release);
        Process successor = startWorker(relays.get(0));
        awaitPaidOut(payee, "50.00");
        kill(List.of(successor));

        stopAWorkerAtEachStep(payee, provider);
        server.kill();
        relays.forEach(Relay::release);
        server.start();
        awaitPaidOut(payee, "100.00");

        Client admin = server.admin();
        List<JsonNode> payouts = admin.all("/payouts?state=completed");
        assertThat(Files.readAllLines(payments).stream().skip(1))
                .hasSize(2 * Relay.Step.values().length)
                .containsExactlyInAnyOrderElementsOf(payouts.stream()
                        .map(payout -> payout.get("provider_reference").asString() + ": 9.75 USD to account-1 under "
                                + payout.get("provider_key").asString())
                        .toList());
        assertThat(admin.all("/entries?kind=payout_completion")).hasSameSizeAs(payouts);

        String nowhere = new Shop(admin).payeeWith("7.00");
        admin.post("/payouts", "{'payee':'" + nowhere + "','asset':'USD','method':'worker'}")
                .expect(201);
        Patience.waitFor("the provider's refusal")
                .until(() -> new Shop(admin).balance(nowhere, "available").equals("7.00"));
        Verdicts.requireReconciled(admin);
    }

    private List<Process> stopAWorkerAtEachStep(String payee, String provider) throws IOException {
        List<Process> workers = new ArrayList<>();
        for (int i = 0; i < Relay.Step.values().length; i++) {
            server.admin()
                    .post(
                            "/payouts",
                            "{'payee':'" + payee + "','asset':'USD','amount':'10','fee':'0.25','method':'worker'}")
                    .expect(201);
        }
        for (Relay.Step step : Relay.Step.values()) {
            Relay relay = new Relay(step, server, provider);
            relays.add(relay);
            workers.add(startWorker(relay));
        }
        Patience.waitFor("a worker at each step").until(() -> relays.stream().allMatch(Relay::hasStoppedItsWorker));
        return workers;
    }

    private void awaitPaidOut(String payee, String amount) {
        Shop shop = new Shop(server.admin());
        Patience.waitFor("every payout")
                .until(() -> shop.balance(payee, "escrow").equals("0.00"));
        assertThat(shop.balance(payee, "paid_out")).isEqualTo(amount);
    }

    private Process startWorker(Relay relay) throws IOException {
        return run(
                directory.resolve("workers.txt"),
                "docs/worker.py",
                relay.address(),
                relay.address(),
                "--lease",
                "PT2S");
    }

    private Process run(Path output, String... script) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(Programs.require("python3").toString())
                .redirectOutput(ProcessBuilder.Redirect.appendTo(output.toFile()))
                .redirectError(ProcessBuilder.Redirect.appendTo(
                        directory.resolve("errors.txt").toFile()));
        builder.command().addAll(List.of(script));
        builder.environment().put("PRORATA_KEY", workerKey);
        builder.environment().put("no_proxy", "127.0.0.1");
        Process process = builder.start();
        scripts.add(process);
        return process;
    }

    private static void kill(List<Process> processes) {
        processes.forEach(process -> process.destroyForcibly().onExit().join());
    }
}
