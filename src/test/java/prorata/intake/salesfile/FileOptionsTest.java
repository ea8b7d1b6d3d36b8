package prorata.intake.salesfile;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import prorata.platform.json.Json;
import prorata.support.TestLedger;

/** In the tables, a slash stands for a line break. */
class FileOptionsTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger();

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            amount=Qty*Price (USD)                | Qty,Price (USD)/2,1.50                  | 3.00
            amount=a-b                            | a,b,a-b/5,1,9                           | 9.00
            amount=[a]-[b]                        | a,b,a-b/5,1,9                           | 4.00
            amount=a - b - c                      | a,b,c/9,1,2/9,,-/,1,/,,                 | 6.00 9.00 -1.00
            amount=a+b*c                          | a,b,c/1,2,3/1,,/1,-,3                   | 7.00 1.00 1.00
            amount=(a+b)*c*0.5                    | a,b,c/1,3,3/,2,-1                       | 6.00 -1.00
            amount=-a                             | a/-4/2                                  | 4.00 -2.00
            amount=a*b*-1                         | a,b/-1,5                                | 5.00
            amount=a-0.30                         | a,b/1,x/,y/2,z                          | 0.70 1.70
            amount=[m[tip]]+[Net (NC)]            | m[tip],Net (NC)/1,2                     | 3.00
            amount=2025*0.5                       | n,2025/x,4                              | 2.00
            amount=In-Out                         | Report/In;Out/1.200,50;/;1.000          | 1200.50 -1000.00
            amount=#3-#2                          | a,a,a/1,2,7                             | 5.00
            amount=#1                             | x,#1/1,2                                | 2.00
            amount=#2&header=none                 | Mug;6,50/Pen;2,25                       | 6.50 2.25
            amount=#1&header=none                 | 6,50/2,25                               | 6.50 2.25
            amount=#3&header=none&where=#1=a      | a,x,6/b,y,2/Total,,8                    | 6.00
            amount=n&refund_when=k=Return         | k,n/Sale,9/return,2/Return,-3/Sale,-1   | 9.00 -2.00 -3.00 -1.00
            amount=n&refund_when=k!=Sale          | k,n/Sale,9/Void,2/Total,7               | 9.00 -2.00
            amount=q*p&fill_down=p                | q,p/1,5/2,/1,7/3                        | 5.00 10.00 7.00 21.00
            amount=n&fill_down=k&where=k=a        | k,n/a,1/,2/b,4/,8/a,32/-,64             | 1.00 2.00 32.00
            amount=n&round=carry                  | n/0.00411/1.5/3.3333333333333335E-4     | 0.00411 1.50 0.00033333333333333335
            """)
    void amountsAreRead(String options, String file, String amounts) {
        assertThat(read(options, file).amounts()).isEqualTo(amounts);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            amount=Net (NC)-b                     | Net (NC),b/1,2    | square brackets
            amount=a/b                            | a,b/1,2           | does not have
            amount=a+                             | a,b/1,2           | column or number is missing
            amount=(a+b                           | a,b/1,2           | parenthesis is not closed
            amount=[a+b                           | a,b/1,2           | bracket is not closed
            amount=a+b)                           | a,b/1,2           | cannot go on with ')'
            amount=a-c                            | a,b/1,2           | there is no column 'c'
            amount=7+8                            | a,b/1,2           | names no column
            amount=(((((((((a)))))))))            | a,b/1,2           | more than 8 deep
            amount=a+b                            | a,b,b/1,2,3       | #2 or #3
            amount=#3                             | a,b/1,2           | does not have
            amount=#2                             | mug,1/pen,2       | header=none
            amount=b&header=none                  | a,1/b,2           | #1 to #2
            amount=a&refund_when=b                | a,b/1,2           | refund_when: The condition
            amount=a&fill_down=c                  | a,b/1,2           | fill_down names the column 'c'
            amount=a&period=01/02/2025            | a,b/1,2           | period: '01/02/2025' is not
            amount=a&period=2025-06&date=b        | a,b/1,2025-06-01  | Leave out period
            """)
    void aWrongOptionIsRefusedWithItsRemedy(String options, String file, String message) {
        assertThatThrownBy(() -> read(options, file)).hasMessageContaining(message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            amount=q*p-d                          | q,p,d/2,,1                    | Row 2, column 'p': The amount is empty
            amount=a+b                            | a,b/1,x                       | Row 2, column 'b': 'x' is not an amount
            amount=a+b                            | a,b/1,€2                      | marked €
            amount=(a-b)*c                        | a,b,c/1,2,-1                  | Both factors
            amount=n&date=d                       | d,n/2025-01-01,1/,2           | fill_down
            amount=n&date=d                       | d,n/Jun 25,1                  | option period
            amount=n&quantity=q                   | q,n/some,1                    | Row 2, column 'q'
            amount=n&round=carry                  | n/1e-41                       | more than 40 decimal places
            amount=#2&header=none                 | a,1/b,2/c,1,653.75            | Row 3: The row has 3 cells
            amount=n&fill_down=k                  | k,n/a,10/b,10/,20             | total or a sale
            """)
    void aBadRowIsNamedWithItsCause(String options, String file, String fault) {
        assertThat(read(options, file).faults()).singleElement().asString().contains(fault);
    }

    @Test
    void aFormulaHasAtMostThirtyTwoOperands() {
        assertThat(read("amount=a" + "+a".repeat(31), "a/1").amounts()).isEqualTo("32.00");
        assertThatThrownBy(() -> read("amount=a" + "+a".repeat(32), "a/1")).hasMessageContaining("more than 32");
    }

    @Test
    void aMonthOrQuarterIsItsFirstDayAndRowsKeepWhatStatementsNeed() {
        assertThat(read(
                                "amount=n&date=d&channel=shop&country=to&quantity=q",
                                "d,n,shop,to,q/JUN-25,1,Radio,NA,3/2025_07,-2,,DE,1/Q4 2025,4,Web,,/202502,8,Web,FR,0.5")
                        .described())
                .containsExactly(
                        "1.00 USD 2025-06-01 - Radio NA 3",
                        "-2.00 USD 2025-07-01 - - DE -1",
                        "4.00 USD 2025-10-01 - Web - -",
                        "8.00 USD 2025-02-01 - Web FR 0.5");
    }

    @Test
    void onlyTheOptionPeriodDatesTheRows() {
        Reading titled = read("amount=n", "Sales for March 2025/item,n/mug,1");
        assertThat(titled.file().period()).isEqualTo("2025-03");
        assertThat(titled.rows().get(0).occurredAt()).isNull();
        Reading given = read("amount=n&period=q2 2025&timezone=Asia/Tokyo", "Sales for March 2025/item,n/mug,1");
        assertThat(given.file().period()).isEqualTo("2025-Q2");
        assertThat(given.rows().get(0).occurredAt()).hasToString("2025-03-31T15:00:00Z");
    }

    /** Rows' identities depend on these. A tilde stands for a line break. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Sales Period,January 2025                               | 2025-01
            Sales Period,Jan-25                                     | 2025-01
            Sales Period,2025-01-01                                 | 2025-01-01
            Royalties (Q3 2025)                                     | 2025-Q3
            Abrechnung März 2025                                    | 2025-03
            April 2025 - June 2025                                  | 2025-Q2
            From 01/02/2025 to 28/02/2025                           | 2025-02
            Start Date,02/01/2025~End Date,02/28/2025               | 2025-02
            "June 2, 2025 - June 8, 2025"                           | 2025-06-02/2025-06-08
            2 June 2025 – 8 June 2025~Printed on 9 June 2025        | 2025-06-02/2025-06-08
            May 2025~Generated: 2025-06-03 10:15                    | 2025-05
            Generated on 3 June 2025                                |
            Report date: 2025-06-03                                 |
            Account 202506, 2025                                    |
            """)
    void aTitleNamesThePeriodButNotTheDayItWasMade(String title, String period) {
        assertThat(Reading.of(LEDGER, "asset=USD&amount=n", title.replace('~', '\n') + "\nitem,kind,n\nmug,a,1\n")
                        .file()
                        .period())
                .isEqualTo(period);
    }

    @Test
    void optionsThatAreNotGivenLeaveNoMarkOnARequestsHash() {
        FileOptions options = FileOptions.take(new GivenOptions(Map.of("amount", List.of("n"))));
        assertThat(new String(Json.canonical(options), UTF_8))
                .isEqualTo("{\"amount\":\"n\",\"roles\":{},\"where\":[]}");
    }

    private static Reading read(String options, String file) {
        return Reading.of(LEDGER, "asset=USD&" + options, file.replace('/', '\n'));
    }
}
