package prorata.intake.salesfile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import prorata.support.TestLedger;

/** Made-up rows in the layouts of those who pay royalties. A bar stands for a tab. */
class RoyaltyPresetsTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger();

    private static final String BANDCAMP = """
            date,item type,item name,currency,quantity,sub total,bandcamp transaction id,net amount,country code
            1/2/25 4:49pm,album,Tides,GBP,2,16.00,501,13.10,NL
            1/3/25 9:00am,payout,,GBP,,,t77,,
            1/4/25 9:00am,refund,Tides,GBP,-1,-8.00,t78,-6.55,NL
            """;

    @Test
    void bandcampLeavesOutPayouts() {
        assertThat(read("bandcamp", BANDCAMP))
                .containsExactly(
                        "13.10 GBP 2025-01-02T16:49:00Z 501 - NL 2", "-6.55 GBP 2025-01-04T09:00:00Z t78 - NL -1");
    }

    @Test
    void aRequestThatGivesItsOwnAmountGetsOnlyTheOldestPresets() {
        assertThat(presetOf("amount=sub total&asset=GBP", BANDCAMP)).isNull();
        assertThat(presetOf("amount=sub total&preset=bandcamp", BANDCAMP)).isEqualTo("bandcamp");
        assertThat(presetOf("amount=Earnings (USD)", "Sale Month,Store,Earnings (USD)\n2025-01,Radio,1\n"))
                .isEqualTo("distrokid");
        assertThat(presetOf("amount=Net&asset=USD", "Description,Gross,Net,Transaction ID\nRefund,-1,-1,T1\n"))
                .isNull();
        assertThatThrownBy(() -> presetOf("preset=youtube", BANDCAMP))
                .hasMessageContaining("Partner Revenue; or else Content");
    }

    @Test
    void distributorsAreDatedByTheirReport() {
        assertThat(read("tunecore", """
                Sales Period,Posted Date,Store Name,Country Of Sale,Optional ISRC,# Units Sold,Net Sales,Total Earned,Currency
                2025-01-01,2025-03-04,Radio,GB,ZZAAA2500001,7,0.03,0.0237,GBP
                """)).containsExactly("0.0237 GBP 2025-03-04 ZZAAA2500001 Radio GB 7");
        assertThat(read("cdbaby", """
                Report Date|Sales Date|Quantity|Price|Subtotal|Isrc|CDBabySku|Partner Name|Delivery Country
                3/4/2025 12:00:00 AM|1/1/2025 12:00:00 AM|2|0.002|0.0040000012|zzaaa2500001|pier|Radio|IN
                """)).containsExactly("0.0040000012 USD 2025-03-04 zzaaa2500001 Radio IN 2");
        assertThat(read("symphonic", """
                Reporting Period,ISRC Code,Digital Service Provider,Activity Period,Territory,Sale or Void,Count,Royalty ($US)
                MAR-25,ZZAAA2500001,Radio,January 2025,FR,Sale,900,3.4125
                Q3-17,ZZAAA2500001,Shop,July 2017,DE,Void,1,-0.70
                """))
                .containsExactly(
                        "3.4125 USD 2025-03-01 ZZAAA2500001 Radio FR 900",
                        "-0.70 USD 2017-07-01 ZZAAA2500001 Shop DE -1");
    }

    @Test
    void aBadCellThatOnlyStatementsWouldShowDoesNotStopAPresetsFile() {
        assertThat(read("distrokid", """
                Reporting Date|Sale Month|Store|ISRC|Quantity|Country of Sale|Earnings (USD)
                2025-03-04|2025-01|Radio|ZZAAA2500001|many|#N/A|0.0041
                """)).containsExactly("0.0041 USD 2025-03-04 ZZAAA2500001 Radio - -");
    }

    @Test
    void applesSummariesAreNotData() {
        assertThat(read("apple", """
                Vendor Name|North Pier
                Start Date|02/02/2025
                End Date|03/01/2025
                Transaction Date|Settlement Date|SKU|Country of Sale|Quantity|Extended Partner Share|Partner Share Currency
                02/03/2025|02/04/2025|tides|JP|2|850|JPY
                02/05/2025|02/05/2025|tides|DE|-1|-2.10|EUR

                Country Of Sale|Partner Share Currency|Quantity|Extended Partner Share
                JP|JPY|2|850.00
                DE|EUR|-1|-2.10
                """))
                .containsExactly("850 JPY 2025-02-03 tides - JP 2", "-2.10 EUR 2025-02-05 tides - DE -1");
        assertThat(read("apple_music", """
                Start Date|08/03/2025
                End Date|09/06/2025
                Storefront Name|Total  Royalty Bearing Plays|Net Royalty Total|Currency|ISRC
                Japan|40|31.5|JPY|ZZAAA2500001
                Row Count|1
                Japan|40|31.5
                """)).containsExactly("31.5 JPY 2025-08-03 ZZAAA2500001 - Japan 40");
    }

    @Test
    void kindleRoyaltiesAreDatedByTheirRowOrTheirTitle() {
        assertThat(read("kdp", """
                Royalty Date,Title,ASIN/ISBN,Marketplace,Royalty Type,Net Units Sold,Royalty,Currency
                2025-05-01,Salt Road,B000000001,Amazon.de,70%,2,5.78,EUR
                """)).containsExactly("5.78 EUR 2025-05-01 B000000001 Amazon.de - 2");
        assertThat(read("kdp", """
                Sales Period,April 2025
                Title,ASIN/ISBN,Marketplace,Net Units Sold or KENP Read,Royalty Type,Currency,Earnings
                Salt Road,B000000001,Amazon.com,310,N/A,USD,1.32
                """)).containsExactly("1.32 USD 2025-04-01 B000000001 Amazon.com - -");
    }

    @Test
    void youTubesReportsNeedADayAMonthOrAPeriod() {
        assertThat(read("youtube", """
                Asset Summary
                Adjustment Type,Month,Country,Asset ID,Owned Views,YouTube Revenue Split,Partner Revenue
                None,202502,US,A100,90,0.40,0.220001
                """)).containsExactly("0.220001 USD 2025-02-01 A100 - US 90");
        String studio = """
                Content,Video title,Video publish time,Views,Estimated revenue (USD)
                Total,,,905,3.5
                v1,Harbour,"Jun 7, 2020",900,3.5
                v2,Gulls,,5,
                """;
        assertThatThrownBy(() -> Reading.of(LEDGER, "", studio)).hasMessageContaining("period is required");
        assertThat(Reading.of(LEDGER, "period=2025-02", studio).described())
                .containsExactly("3.50 USD 2025-02-01 v1 - - 900");
    }

    private static List<String> read(String preset, String file) {
        Reading reading = Reading.of(LEDGER, "round=carry", file.replace('|', '\t'));
        assertThat(reading.file().layout().presetName()).isEqualTo(preset);
        return reading.described();
    }

    private static @Nullable String presetOf(String options, String file) {
        return Reading.of(LEDGER, options, file).file().layout().presetName();
    }
}
