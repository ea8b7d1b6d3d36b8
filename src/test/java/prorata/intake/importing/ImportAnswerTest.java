package prorata.intake.importing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static prorata.intake.importing.Importer.faults;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import prorata.platform.store.Store;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.support.Answer;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.TestLedger;

/** What an import shows and keeps, beyond its counts. */
@Behaviour
class ImportAnswerTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger().reconciled();

    private static final String OPTIONS = "asset=USD&amount=amount&role.seller=seller";

    private final Importer importer = Importer.on(LEDGER);
    private final Client api = importer.api();

    @Test
    void aPreviewGivesWhatPostingThenDoesToTheCentUnderEachVersionAndAfterAMerge() {
        String options = OPTIONS + "&id=id&refund_of=undoes&date=day";
        String header = "id,undoes,day,seller,amount\n";
        importer.send(options, header + "old,,2025-01-01,Ida,10.01\n").expect(201);
        new Shop(api).settle();
        api.post("/payees/Ida/merge", "{'into':'" + importer.house() + "','reason':'one person'}");
        assertThat(api.get("/payees/Ida").at("/merged_into")).isEqualTo(importer.house());
        String version = api.post(
                        "/rules",
                        "{'name':'" + importer.rule() + "','fees':[{'payee':'bank','asset':'USD','amount':'0.30'}],"
                                + "'shares':[{'role':'seller','share':'1/3'},{'payee':'fund','share':'1/3'},{'payee':'"
                                + importer.house() + "','share':'1/3'}]}")
                .expect(201)
                .id();
        api.post("/rules/" + version + "/activate", "{'reason':'agreed'}").expect(200);
        Random random = new Random(1);
        StringBuilder file = new StringBuilder(header + "back,old,2025-01-02,,-3.33\n");
        for (int i = 0; i < 90; i++) {
            String day = i % 3 == 0 ? "2025-01-02" : LEDGER.clock.instant().toString();
            String seller = List.of("Ida", "Jo", "Kit").get(random.nextInt(3));
            file.append("s%d,,%s,%s,%s\n".formatted(i, day, seller, BigDecimal.valueOf(20 + random.nextInt(900), 2)));
            file.append("r%d,%s,%s,%s,-0.%02d\n"
                    .formatted(i, i % 2 == 0 ? "s" + i : "", day, seller, 1 + random.nextInt(19)));
        }

        Answer preview = importer.send(options + "&dry_run=true", file.toString());

        assertThat(preview.each("/rule_versions", "rule_version")).containsExactly("1", "2");
        assertThat(preview.each("/rule_versions", "rows")).containsExactly("45", "90");
        assertThat(preview.each("/payees", "payee"))
                .containsExactlyInAnyOrder(importer.house(), "Jo", "Kit", "fund", "bank");
        assertThat(importer.previewAndSend(options, file.toString()).json().has("payees"))
                .isFalse();
    }

    @Test
    void aPreviewUsesAVersionWhoseTimerIsLate() {
        api.post("/rules", "{'name':'" + importer.rule() + "','shares':[{'role':'seller','share':'100%'}]}")
                .expect(201);
        LEDGER.clock.advance(Duration.ofDays(3));

        Answer preview = importer.send(OPTIONS + "&dry_run=true", "seller,amount\nJo,10.00\n");

        assertThat(preview.each("/payees", "amount")).containsExactly("10.00");
    }

    @Test
    void aPreviewListsTheThousandLargestOfManyPayees() {
        String file = IntStream.range(0, 24_000)
                .mapToObj(i -> "many-" + i % 12_000 + "," + (1 + i % 12_000) + "\n")
                .collect(Collectors.joining("", "seller,amount\n", ""));

        List<String> amounts = Importer.needingASeller(LEDGER)
                .send(OPTIONS + "&dry_run=true", file)
                .each("/payees", "amount");

        assertThat(amounts).hasSize(1000).startsWith("24000.00", "23998.00").endsWith("22002.00");
    }

    @Test
    void namesThatDifferOnlyInSpacingNeedAChoice() {
        String file = "seller,amount\nNorth Pier,10\nNorth  Pier,20\nNorth\u00A0Pier,30\nNorthPier,5\n";
        assertThat(faults(importer.send(OPTIONS, file)))
                .isNotEmpty()
                .allMatch(fault -> fault.contains("spacing") && fault.contains("names=merge"));

        importer.send(OPTIONS + "&names=merge", file).expect(201);

        assertThat(importer.earned("North Pier")).isEqualTo("42.00");
        assertThat(importer.earned("NorthPier")).isEqualTo("3.50");
    }

    @Test
    void exactlyAnImportsOwnEntriesAreListedAndItsRowsDetailsAreKept() {
        String id = importer.send(
                        OPTIONS + "&channel=store&country=land&quantity=units",
                        "seller,amount,store,land,units\n,1,Waves,DE,3\n,2,,,\n,-1,Tunes,,1\n")
                .expect(201)
                .id();
        api.post(
                        "/distributions",
                        "{'memo':'Import " + id + ", row 2',"
                                + Shop.sale(importer.rule(), "9").substring(1))
                .expect(201);

        assertThat(api.all("/imports/" + id + "/distributions?limit=1"))
                .extracting(sale -> sale.get("amount").asString())
                .containsExactly("1.00", "2.00");
        assertThat(api.get("/imports/" + id + "/clawbacks").each("/data", "amount"))
                .containsExactly("1.00");
        api.get("/imports/999999/distributions").refused(404, "not_found");
        List<String> lines = LEDGER.bean(Store.class)
                .read(view -> view.list(
                        "SELECT * FROM import_lines WHERE import_id = ? ORDER BY file_row",
                        row -> row.number("file_row") + " " + row.text("channel") + " " + row.textOrNull("country")
                                + " " + row.text("quantity"),
                        Id.parse(id)));
        assertThat(lines).containsExactly("2 Waves DE 3", "4 Tunes null -1");
    }

    @Test
    void aFeedRemembersTheLastingOptionsOfItsLastImport() {
        importer.send(OPTIONS + "&round=carry", "seller,amount\n,1.11\n").expect(201);
        String id = importer.send(
                        OPTIONS
                                + "&ignore=a&ignore=b&convert_to=EUR&rate.USD=0.9&expect.USD=2&period=2025-06&file_name=june.csv",
                        "seller,amount,a,b\n,2,,\n")
                .expect(201)
                .id();
        importer.send(OPTIONS, "seller,amount\n,much\n").expect(422);

        assertThat(api.all("/feeds?limit=1"))
                .filteredOn(feed -> feed.get("feed").asString().equals(importer.rule()))
                .singleElement()
                .satisfies(feed -> {
                    assertThat(feed.get("last_import").asString()).isEqualTo(id);
                    assertThat(feed.get("options").propertyNames())
                            .containsExactly("amount", "asset", "convert_to", "feed", "ignore", "role.seller", "rule");
                    assertThat(feed.at("/options/ignore").toString()).isEqualTo("[\"a\",\"b\"]");
                });
        Optional<FeedChoices> choices = LEDGER.bean(Store.class)
                .read(view -> LEDGER.bean(Imports.class).choices(view, new Name(importer.rule())));
        assertThat(choices.map(FeedChoices::lastImport)).contains(Id.parse(id));
    }

    @Test
    void aRunStartedBetweenAnImportsSalesAndItsRefundsWaitsAndPaysTheNet() {
        String file = "id,undoes,seller,amount\ns,,Runa,100\nr,s,,-40\n";
        String id = importer.post(
                        OPTIONS.replace("USD", "CHF") + "&id=id&refund_of=undoes&feed=run", file.getBytes(UTF_8))
                .expect(202)
                .id();
        assertThat(LEDGER.bean(Imports.class).advance(Id.parse(id)).pending()).isOne();
        new Shop(api).settle();

        Answer run = api.post("/payout-runs", "{'asset':'CHF'}").expect(201);
        assertThat(run.at("/state")).isEqualTo("holding");
        assertThat(api.get("/payouts?payee=Runa").at("/data")).isEqualTo("[]");
        LEDGER.pass(Duration.ofMinutes(1));
        LEDGER.pass(Duration.ofMinutes(1));

        assertThat(api.get("/payout-runs/" + run.id()).at("/state")).isEqualTo("held");
        assertThat(api.get("/payouts?payee=Runa").each("/data", "amount")).containsExactly("42.00");
    }
}
