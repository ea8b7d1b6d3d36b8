package prorata.console.file;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OptionWordsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            Check the options amount, where and refund_when, and that the file is whole. | Check “Amount”, “Only rows where” and “A row is a refund when”, and that the file is whole.
            The option period is required, such as period=2025-06. | “Period” is required, such as “Period: 2025-06”.
            Give asset or asset_column, not both. | Give “One currency for all rows” or “Currency column”, not both.
            If the file has no header, give header=none; | If the file has no header, give “Header row: There is none”;
            Name its column with the option role.seller. | Name its column with “Role: seller”.
            timezone: 'Mars' is unknown. | “Time zone”: 'Mars' is unknown.
            The date is empty, and the file's amount is 'the option date_order $1'. | The date is empty, and the file's amount is 'the option date_order $1'.
            Check that it has its line breaks (curl needs --data-binary, not -d). | Check that it has its line breaks.
            """)
    void optionsGetTheirLabelsAndOtherWordsStay(String message, String plain) {
        assertThat(OptionWords.WORDS.plain(message)).isEqualTo(plain);
    }
}
