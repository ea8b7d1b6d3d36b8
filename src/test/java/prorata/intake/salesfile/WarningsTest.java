package prorata.intake.salesfile;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import prorata.support.TestLedger;

/** In the files, a slash stands for a line break. */
class WarningsTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger();

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            amount=n                   | v,n/Total,3.01/a,1.00/b,2.00                  | 1.00 2.00  | STATED_TOTAL 1: Row 2 states a total of 3.01, but its rows add up to 3.00
            amount=n                   | n,v/3.01,Total/1.00,a/2.00,b                  | 1.00 2.00  | STATED_TOTAL 1: Row 2
            amount=n                   | v,n/a,1.00/b,2.00/Total,3.01                  | 1.00 2.00  | STATED_TOTAL 1: Row 4
            amount=n                   | v,n/Total,3.00/a,1.00/b,2.00                  | 1.00 2.00  |
            amount=n                   | v,t,n/Total,,90/a,x,1/b,y,2                   | 1.00 2.00  | STATED_TOTAL 1: Row 2 states a total of 90
            amount=n&date=d            | d,n/Total,4/2025-01-01,1/2025-01-02,2         | 1.00 2.00  | STATED_TOTAL 1
            amount=n&date=d            | d,n/2025-01-01,1/2025-01-02,2/Total,4         | 1.00 2.00  | STATED_TOTAL 1: Row 4
            amount=n&date=d            | d,n/2025-01-01,1/Total,1/2025-01-02,2/Total,2/Grand total,3 | 1.00 2.00 |
            amount=n&date=d&where=n!=2 | d,n/2025-01-01,1/2025-01-02,2/Total,3         | 1.00       |
            amount=a-b&date=d          | d,a,b/2025-01-01,5,/2025-01-02,,2/Total,5,1   | 5.00 -2.00 | STATED_TOTAL 1: Row 4 states a total of 4
            amount=q*p&date=d          | d,q,p/2025-01-01,1,5/2025-01-02,2,2/Total,3,7 | 5.00 4.00  |
            amount=n&date=d&round=carry | d,n/2025-01-01,0.004/2025-01-02,0.004/Total,0.01 | 0.004 0.004 |
            amount=n                   | v,n/Toplam,6.01/a,1.00/b,2.00/c,3.00          | 6.01 1.00 2.00 3.00 | POSSIBLE_TOTAL 1: Row 2 has 6.01
            amount=n                   | v,n/a,1/b,2/c,3/Toplam,6                      | 1.00 2.00 3.00 6.00 | POSSIBLE_TOTAL 1: Row 5 has 6
            amount=n&where=v!=Toplam   | v,n/Toplam,6/a,1/b,2/c,3                      | 1.00 2.00 3.00 |
            amount=n&id=v              | v,n/a,6/b,1/c,2/d,3                           | 6.00 1.00 2.00 3.00 |
            amount=n                   | v,n/a,10/b,5/c,5                              | 10.00 5.00 5.00 |
            amount=n&round=half_even   | n/0.004/0.014/1                               | 0.01 1.00  | ROUNDING 2: Rounding each row loses 0.008 USD
            amount=n&round=half_even   | n/1.00/2                                      | 1.00 2.00  |
            amount=n                   | Currency,n/usd,1/EUR,2/£,4                    | 1.00 2.00 4.00 | OTHER_CURRENCY 2: Row 3 has 'EUR' under 'Currency'
            amount=n                   | Currency,Buyer currency,n/$,EUR,1/,GBP,2      | 1.00 2.00  |
            amount=n&where=Currency=USD | Currency,n/USD,1/EUR,2                       | 1.00       |
            """)
    void whatMayBeAMistakeIsReadWithAWarning(String options, String file, String amounts, String warning) {
        Reading reading = read(options, file);
        assertThat(reading.amounts()).isEqualTo(amounts);
        if (warning == null) {
            assertThat(reading.warnings()).isEmpty();
        } else {
            assertThat(reading.warnings()).singleElement().asString().startsWith(warning);
        }
    }

    @Test
    void aFirstRowThatCouldBeATotalOrASaleIsAFaultUntilAnOptionSettlesIt() {
        String file = "id,v,n/,Total,9/1,a,1/2,b,2";
        assertThat(read("amount=n", file).amounts()).isEqualTo("1.00 2.00");
        String doubtful = "v,n/Total,9/a,1/b,2";
        assertThat(read("amount=n", doubtful).faults())
                .singleElement()
                .asString()
                .contains("Row 2", "the rows below it add up to 3", "option where");
        assertThat(read("amount=n&where=v!=Total", doubtful).amounts()).isEqualTo("1.00 2.00");
        assertThat(read("amount=n&id=id", "v,id,n/Total,7,3/a,8,1/b,9,2").amounts())
                .isEqualTo("3.00 1.00 2.00");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "v,n/,3.01/a,1.00/b,2.00",
                "n,v/1,a/2,b/3,Total",
                "n,v/1.00,a/2.00,b/3.01,Total",
                "v,n/Total,5/a,5"
            })
    void aSumWhoseLabelIsMissingOrOutOfPlaceIsNotPostedAsASale(String file) {
        assertThat(read("amount=n", file).faults()).singleElement().asString().contains("total or a sale");
    }

    private static Reading read(String options, String file) {
        return Reading.of(LEDGER, "asset=USD&" + options, file.replace('/', '\n'));
    }
}
