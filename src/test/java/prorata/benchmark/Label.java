package prorata.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** A made-up label's split sheet and monthly reports, with what each track and payee is owed in exact fractions. */
final class Label {
    static final int TRACKS = 2000;
    static final int PAYEES = 300;
    private static final int PRODUCERS = 49;

    /** A report's amounts have this many decimals, and a share has two. */
    private static final int DECIMALS = 8;

    private static final List<String> STORES = List.of(
            "Spotify",
            "Apple Music",
            "YouTube (Ads)",
            "YouTube (Red)",
            "Amazon Unlimited",
            "Deezer",
            "Tidal",
            "TikTok",
            "Pandora",
            "Napster",
            "Anghami",
            "Boomplay");
    private static final List<String> COUNTRIES =
            List.of(Locale.getISOCountries()).subList(0, 120);

    private final Random random = new Random(1);
    private final List<Map<String, Integer>> percentages = new ArrayList<>();
    private final long[] earned = new long[TRACKS];

    Label() {
        this(PAYEES);
    }

    Label(int payees) {
        for (int track = 0; track < TRACKS; track++) {
            int artist = 35 + random.nextInt(30);
            int producer = 3 + random.nextInt(15);
            percentages.add(Map.of(
                    "artist-" + track % (payees - PRODUCERS - 1),
                    artist,
                    "producer-" + track % PRODUCERS,
                    producer,
                    "label",
                    100 - artist - producer));
        }
    }

    static String isrc(int track) {
        return "QZABC25%05d".formatted(track);
    }

    byte[] sheet() {
        StringBuilder sheet = new StringBuilder("ISRC,Title,Release,Payee,Share\n");
        for (int track = 0; track < TRACKS; track++) {
            for (Map.Entry<String, Integer> share : new TreeMap<>(percentages.get(track)).entrySet()) {
                sheet.append("%s,Song %d,Album %d,%s,%d%%\n"
                        .formatted(isrc(track), track, track / 10, share.getKey(), share.getValue()));
            }
        }
        return sheet.toString().getBytes(UTF_8);
    }

    /** In DistroKid's layout and in no order. Some tracks and stores are much more popular than others. */
    void writeReport(Path file, YearMonth month, int rows) throws IOException {
        try (BufferedWriter out = Files.newBufferedWriter(file)) {
            out.write(
                    "Reporting Date\tSale Month\tStore\tArtist\tTitle\tISRC\tUPC\tQuantity\tTeam Percentage\tSong/Album"
                            + "\tCountry of Sale\tSongwriter Royalties Withheld\tEarnings (USD)\n");
            String[] tracks = IntStream.range(0, TRACKS)
                    .mapToObj(track -> "Artist " + track % 250 + "\tSong " + track + "\t" + isrc(track) + "\t"
                            + (198_000_000_000L + track / 10))
                    .toArray(String[]::new);
            String dates = month.plusMonths(2).atDay(8) + "\t" + month + "\t";
            for (int row = 0; row < rows; row++) {
                int track = skewed(TRACKS);
                long amount = 1L + random.nextInt(999_999);
                earned[track] += amount;
                out.write(dates + STORES.get(skewed(STORES.size())) + "\t" + tracks[track] + "\t"
                        + (1 + random.nextInt(9)) + "\t100\tSong\t" + COUNTRIES.get(random.nextInt(COUNTRIES.size()))
                        + "\t0\t" + BigDecimal.valueOf(amount, DECIMALS).toPlainString() + "\n");
            }
        }
    }

    BigDecimal earnedBy(int track) {
        return BigDecimal.valueOf(earned[track], DECIMALS);
    }

    Map<String, BigDecimal> owed() {
        Map<String, BigDecimal> owed = new HashMap<>();
        for (int track = 0; track < TRACKS; track++) {
            BigDecimal all = earnedBy(track);
            percentages
                    .get(track)
                    .forEach((payee, share) ->
                            owed.merge(payee, all.multiply(BigDecimal.valueOf(share, 2)), BigDecimal::add));
        }
        return owed;
    }

    private int skewed(int bound) {
        return (int) (bound * Math.pow(random.nextDouble(), 2));
    }
}
