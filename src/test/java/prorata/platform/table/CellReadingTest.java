package prorata.platform.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.time.LocalDate;
import java.time.LocalTime;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CellReadingTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            12           | 12         | 12
            12.50        | 12.50      |
            12,50        |            | 12.50
            1,653.75     | 1653.75    |
            4.626,81     |            | 4626.81
            1.234        | 1.234      | 1234
            0.123        | 0.123      |
            1234.567     | 1234.567   |
            1,234,567    | 1234567    |
            12,34,567.80 | 1234567.80 |
            1 234,567    |            | 1234.567
            1’234.50     | 1234.50    |
            -€5.50       | -5.50      |
            €-5.50       | -5.50      |
            (5.50)       | -5.50      |
            $ (5.50)     | -5.50      |
            5,50-        |            | -5.50
            −5,50 zł     |            | -5.50
            +.5          | 0.5        |
            1.234E+3     | 1234       |
            １２．５        | 12.5       |
            """)
    void aNumberHasAValueUnderEachMarkThatFits(String cell, BigDecimal withPoint, BigDecimal withComma) {
        WrittenNumber number = WrittenNumber.read(cell);
        assertThat(number.withPoint()).isEqualTo(withPoint);
        assertThat(number.withComma()).isEqualTo(withComma);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "abc",
                "NaN",
                "1,23,4",
                "1.2.3",
                "12 34",
                "--5",
                "(5",
                "-(5)",
                "5%",
                "5 CR",
                "1e999999999",
                "5²",
                "2024-01-31",
                "1,234.56,7",
                "€5$"
            })
    void otherTextIsNoNumber(String cell) {
        assertThat(WrittenNumber.read(cell)).isNull();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2024-01-31                          | 2024-01-31 | 2024-01-31 | 00:00        | ''
            2024-01-31T08:26:01.5+02:00         | 2024-01-31 | 2024-01-31 | 08:26:01.500 | +02:00
            2024-01-31 08:26:00 -0500           | 2024-01-31 | 2024-01-31 | 08:26        | -0500
            2024/1/31 8:26                      | 2024-01-31 | 2024-01-31 | 08:26        | ''
            2024年1月31日                         | 2024-01-31 | 2024-01-31 | 00:00        | ''
            2024-05                             | 2024-05-01 | 2024-05-01 | 00:00        | ''
            31.01.2024                          | 2024-01-31 |            | 00:00        | ''
            1/31/24 12:05 AM                    |            | 2024-01-31 | 00:05        | ''
            01/02/2024 1:05:09 p.m. PST         | 2024-02-01 | 2024-01-02 | 13:05:09     | PST
            31-Jan-24                           | 2024-01-31 | 2024-01-31 | 00:00        | ''
            Wednesday, January 31st, 2024       | 2024-01-31 | 2024-01-31 | 00:00        | ''
            Jan 31, 2024 at 3:00 PM             | 2024-01-31 | 2024-01-31 | 15:00        | ''
            Wed, 31 Jan 2024 10:00:00 GMT       | 2024-01-31 | 2024-01-31 | 10:00        | GMT
            3. März 2024                        | 2024-03-03 | 2024-03-03 | 00:00        | ''
            mar, 2 de enero de 2024             | 2024-01-02 | 2024-01-02 | 00:00        | ''
            """)
    void aDateHasADayUnderEachOrderThatFits(
            String cell, LocalDate dayFirst, LocalDate monthFirst, LocalTime time, String zone) {
        assertThat(WrittenDate.read(cell)).isEqualTo(new WrittenDate(dayFirst, monthFirst, time, zone));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2023-02-29",
                "31/31/2024",
                "2024-01-31 25:00",
                "Jan 31",
                "Mug 12 2024",
                "45730.38",
                "2024.05",
                "1 Jan Feb 2024"
            })
    void otherTextIsNoDate(String cell) {
        assertThat(WrittenDate.read(cell)).isNull();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Björk Guðmundsdóttir           | windows-1252 | true
            Conceição, Ærø, Müßig, Peña    | windows-1252 | true
            L’œuvre à 5 € – £5, 20°, 3 m³  | windows-1252 | true
            Иванов                         | windows-1251 | false
            Paweł                          | windows-1250 | false
            Łukasz                         | windows-1250 | false
            Dvořák                         | windows-1250 | false
            Γιώργος                        | windows-1253 | false
            山田太郎                         | Shift_JIS    | false
            王小明                          | GBK          | false
            Björk                          | UTF-8        | false
            """)
    void textInAnotherCodePageDoesNotPassForWestern(String text, Charset savedAs, boolean plausible) {
        assertThat(WesternText.isPlausible(new String(text.getBytes(savedAs), Charset.forName("windows-1252"))))
                .isEqualTo(plausible);
    }
}
