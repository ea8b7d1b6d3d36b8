package prorata.books.statement;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import prorata.books.statement.PeriodStatement.ChannelTotal;
import prorata.books.statement.PeriodStatement.ItemTotal;
import prorata.books.statement.PeriodStatement.MonthTotal;
import prorata.books.statement.PeriodStatement.StatedDeal;
import prorata.books.statement.PeriodStatement.StatedPeriod;
import prorata.books.statement.PeriodStatement.StatedReserve;
import prorata.platform.organisation.Logo;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

/** Statements that no ledger made. */
final class MadeUp {
    static final StatedPeriod QUARTER = new StatedPeriod(
            "2", "2026 Q2", Instant.parse("2026-04-02T09:00:00Z"), Instant.parse("2026-07-03T09:00:00Z"));

    private MadeUp() {}

    /** The one in the manual's picture. */
    static PeriodStatement example() {
        return new PeriodStatement(
                QUARTER,
                new Name("harbour-lights"),
                "The Harbour Lights",
                false,
                List.of(),
                new TreeMap<>(
                        Map.of("EUR", balance("412.80 2318.46 37.50 0.00 600.00 0.00 412.80 185.20 0.00 1495.76"))),
                List.of(
                        item("LP-014", "Low Tide (vinyl)", "Low Tide", sum("EUR", 112, "1050.00", "37.50")),
                        item("XX-A01-26-00011", "Salt and Static", "Low Tide", sum("EUR", 268_410, "604.12", "0.00")),
                        item("XX-A01-26-00021", "夜の港 (Tokyo session)", null, sum("EUR", 151_377, "352.09", "0.00")),
                        item("XX-A01-26-00012", "Paper Boats", "Low Tide", sum("EUR", 97_052, "218.37", "0.00")),
                        item("XX-A01-26-00013", "Θάλασσα", "Low Tide", sum("EUR", 41_730, "93.88", "0.00"))),
                List.of(
                        new ChannelTotal("Bandcamp", sum("EUR", 112, "1050.00", "37.50")),
                        new ChannelTotal("Spotify", sum("EUR", 441_209, "861.30", "0.00")),
                        new ChannelTotal("Apple Music", sum("EUR", 117_360, "407.16", "0.00"))),
                List.of(
                        new MonthTotal("2026-03", sum("EUR", 250_301, "1002.11", "0.00")),
                        new MonthTotal(MonthTotal.OTHER, sum("EUR", 308_380, "1316.35", "37.50"))),
                List.of(new StatedDeal(
                        new Id(1),
                        "Low Tide advance",
                        "EUR",
                        new BigDecimal("450.00"),
                        new BigDecimal("150.00"),
                        new BigDecimal("600.00"),
                        new BigDecimal("0.00"))),
                List.of(new StatedReserve(
                        "EUR",
                        new BigDecimal("105.00"),
                        Instant.parse("2026-09-01T00:00:00Z"),
                        Instant.parse("2026-10-28T00:00:00Z"))),
                new TreeMap<>());
    }

    static PeriodStatement of(
            StatedPeriod period, String name, Map<String, StatedBalance> balances, List<ItemTotal> items) {
        return new PeriodStatement(
                period,
                new Name("ana"),
                name,
                false,
                List.of(),
                new TreeMap<>(balances),
                items,
                List.of(),
                List.of(),
                List.of(),
                List.of(),
                new TreeMap<>(Map.of("USD8", "USD")));
    }

    /** Each earned 1.00 USD. */
    static PeriodStatement titled(String name, List<String> titles) {
        String all = titles.size() + ".00";
        return of(
                QUARTER,
                name,
                Map.of("USD", balance("0.00 " + all + " 0.00 0.00 0.00 0.00 0.00 0.00 0.00 " + all)),
                IntStream.range(0, titles.size())
                        .mapToObj(n -> item(
                                "item-" + n,
                                titles.get(n),
                                titles.size() > 50 ? "Album " + n / 12 : null,
                                sum("USD", 3, "1.00", "0.00")))
                        .toList());
    }

    static PeriodStatement ofItems(int items) {
        return titled(
                "Ana",
                IntStream.range(0, items).mapToObj(n -> "Track number " + n).toList());
    }

    /** Opening, earned, refunded, corrected, recouped, adjusted, paid, pending, in transit and payable. */
    static StatedBalance balance(String figures) {
        BigDecimal[] f = Arrays.stream(figures.split(" ")).map(BigDecimal::new).toArray(BigDecimal[]::new);
        BigDecimal closing =
                f[0].add(f[1]).subtract(f[2]).add(f[3]).subtract(f[4]).add(f[5]).subtract(f[6]);
        return new StatedBalance(f[0], f[1], f[2], f[3], f[4], f[5], f[6], closing, f[7], f[8], f[9]);
    }

    static ItemTotal item(String id, String title, String group, Subtotal sum) {
        return new ItemTotal(new Name(id), title, group, sum);
    }

    static Subtotal sum(String asset, long quantity, String earned, String refunded) {
        BigDecimal in = new BigDecimal(earned);
        BigDecimal out = new BigDecimal(refunded);
        return new Subtotal(asset, BigDecimal.valueOf(quantity), in, out, BigDecimal.ZERO, in.subtract(out));
    }

    static Letterhead letterhead() throws IOException {
        BufferedImage disc = new BufferedImage(900, 900, BufferedImage.TYPE_INT_ARGB);
        Graphics2D pen = disc.createGraphics();
        pen.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
        int[][] rings = {{0, 0x0f5c4d}, {130, 0x2f8a73}, {150, 0x0f5c4d}, {290, 0xf0b64a}, {420, 0xffffff}};
        for (int[] ring : rings) {
            pen.setColor(new Color(ring[1]));
            pen.fillOval(ring[0], ring[0], 900 - 2 * ring[0], 900 - 2 * ring[0]);
        }
        ByteArrayOutputStream png = new ByteArrayOutputStream();
        ImageIO.write(disc, "png", png);
        return new Letterhead(
                "Example Records",
                "1 Sample Street\n1000 Exampleton",
                "royalties@example.com",
                new Logo("image/png", png.toByteArray()));
    }
}
