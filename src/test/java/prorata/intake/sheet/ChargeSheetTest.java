package prorata.intake.sheet;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import prorata.ledger.deal.Label;
import prorata.support.Answer;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.TestLedger;

@Behaviour
class ChargeSheetTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger().reconciled();

    private final Client api = LEDGER.admin();
    private final Label story = new Label(api);
    private final String album = story.album();
    private final String path = "/charges/sheet?asset=USD&to=" + story.label;

    @Test
    void aSheetMakesTheDealsThatItNeedsAndARepeatedRequestChargesNothingMore() {
        story.earn(album, "2000");
        String sheet =
                "Spending in March\n\nType;Owed by;ISRC;Amount;Description\nAdvance;%s;%s;1.000;On signing\n;;%s;$400,00;Mastering\nTotal;;;1.400,00;\n"
                        .formatted(story.artist, album, album);
        api.post(path + "&dry_run=true", sheet).expect(200);
        assertThat(api.all("/deals?payee=" + story.artist)).isEmpty();

        Answer entered = api.post(path, sheet, album).expect(201);
        assertThat(entered.each("/charges", "amount")).containsExactly("1000.00", "200.00", "40.00");
        assertThat(api.post(path, sheet, album).at("/charges")).isEqualTo(entered.at("/charges"));
        assertThat(story.standing(entered.at("/charges/0/deal"))).containsExactly("0.00", "200.00");
    }

    @Test
    void rowsThatWereEnteredBeforeArePairedOneForOne() {
        String deal = story.advance(album, "10");
        String header = "Deal,Item,Amount,Reason\n";
        String cost = "," + album + ",20,Posters\n";
        api.post(path, header + cost).expect(201);

        String grown = header + cost + cost + deal + ",,10,On signing\n";
        assertThat(api.post(path, grown).expect(422).each("/faults", "row")).containsExactly("2", "4");
        assertThat(api.post(path + "&repeats=skip", grown).expect(201).at("/skipped"))
                .isEqualTo("[2,4]");
        assertThat(story.total(deal, "charged")).isEqualTo("30.00");
        api.post(path + "&repeats=post", grown).expect(201);
        assertThat(story.total(deal, "charged")).isEqualTo("60.00");
    }

    @Test
    void aColumnThatIsNotUnderstoodNeverWidensACharge() {
        String row = story.artist + "," + album + ",5\n";
        assertThat(api.post(path, "Payee,Record,Amount\n" + row).refused(422, "invalid_file"))
                .contains("all that the payee earns", "'Record'");
        assertThat(api.post(path, "Band,Item,Amount\n" + row).refused(422, "invalid_file"))
                .contains("be shared", "'Band'");
        api.post(path, "Payee,Invoice,Amount\n" + row).expect(201);
    }

    @Test
    void everyBadRowIsNamedAndNothingIsCharged() {
        String others = api.post("/deals", "{'name':'Loan','payee':'" + story.producer + "','to':'bank','asset':'USD'}")
                .id();
        String sheet =
                """
                Kind,Payee,Item,Deal,Amount
                advance,ARTIST,ALBUM,,5
                advance,nobody,ALBUM,,5
                advance,,ALBUM,,5
                gift,ARTIST,ALBUM,,5
                advance,ARTIST,no such,,5
                advance,ARTIST,ALBUM,,"1,000"
                advance,ARTIST,ALBUM,,€5
                advance,ARTIST,,DEAL,5
                advance,ARTIST,ALBUM,,
                """.replace("ARTIST", story.artist).replace("ALBUM", album).replace("DEAL", others);
        List<String> causes = api.post(path, sheet).expect(422).each("/faults", "cause");
        assertThat(causes)
                .zipSatisfy(
                        List.of(
                                "no payee 'nobody'",
                                "no Payee",
                                "'gift'",
                                "'no such'",
                                "could be 1000 or 1.000",
                                "marked €",
                                "not what the row says",
                                "no amount"),
                        (cause, part) -> assertThat(cause).contains(part));
        assertThat(api.all("/deals?payee=" + story.artist)).isEmpty();
    }
}
