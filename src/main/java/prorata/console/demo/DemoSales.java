package prorata.console.demo;

import java.io.OutputStream;
import java.math.BigDecimal;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import prorata.console.page.Days;
import prorata.ledger.distribution.DistributionRequest;
import prorata.ledger.governance.Roles;
import prorata.ledger.journal.Annotations;
import prorata.platform.csv.CsvOutput;
import prorata.platform.value.Name;

/** A seeded stream of sales for a made-up marketplace: it grows, dips at weekends, and has a few big sellers. */
public final class DemoSales {
    static final Name RULE = new Name("marketplace");
    static final String ASSET = "USD";
    static final List<Name> SELLERS = Stream.of(
                    "Amber Loom",
                    "Northlight Audio",
                    "Paper Kite Press",
                    "Fjörd Type",
                    "Tidewater Maps",
                    "Quiet Harbour",
                    "Salt & Cedar",
                    "Pixel/Thread",
                    "Lantern Games",
                    "Moss Studio",
                    "Café Nocturne",
                    "Copper Finch")
            .map(Name::new)
            .toList();
    static final List<Name> REFERRERS =
            Stream.of("Makers Weekly", "Studio Notes").map(Name::new).toList();
    private static final List<String> PRICES =
            List.of("9.00", "12.50", "19.00", "24.99", "29.00", "39.00", "49.00", "79.00", "149.00");
    private static final int SECONDS_IN_A_DAY = 86_400;

    private final Random random = new Random(7);
    private int orders = 10_000;

    /** @param growth from 0 on the first day to 1 on the last */
    List<DistributionRequest> ofDay(LocalDate day, double growth) {
        boolean weekend = day.getDayOfWeek() == DayOfWeek.SATURDAY || day.getDayOfWeek() == DayOfWeek.SUNDAY;
        int count = (int) ((16 + 22 * growth) * (weekend ? 0.65 : 1)) + random.nextInt(5);
        return random.ints(count, 0, SECONDS_IN_A_DAY)
                .sorted()
                .mapToObj(second -> sale(Days.startOf(day).plusSeconds(second)))
                .toList();
    }

    boolean isRefunded() {
        return random.nextInt(30) == 0;
    }

    /** Yesterday's sales of another shop, as a file to try the import with. */
    public static void writeSample(LocalDate today, OutputStream out) {
        CsvOutput csv = new CsvOutput(out, "Order", "Date", "Seller", "Referrer", "Amount", "Currency");
        for (DistributionRequest sale : new DemoSales().ofDay(today.minusDays(1), 1)) {
            Map<Name, Name> roles = Roles.orNone(sale.roles()).payees();
            csv.row(
                    "WEB-" + sale.reference(),
                    sale.occurredAt(),
                    roles.get(new Name("seller")),
                    roles.get(new Name("referrer")),
                    sale.amount(),
                    sale.asset());
        }
        csv.flush();
    }

    private DistributionRequest sale(Instant time) {
        SortedMap<Name, Name> roles = new TreeMap<>();
        roles.put(
                new Name("seller"),
                SELLERS.get(Math.min(random.nextInt(SELLERS.size()), random.nextInt(SELLERS.size()))));
        if (random.nextInt(4) == 0) {
            roles.put(new Name("referrer"), REFERRERS.get(random.nextInt(REFERRERS.size())));
        }
        orders++;
        return DistributionRequest.of(
                RULE,
                ASSET,
                new BigDecimal(PRICES.get(random.nextInt(PRICES.size()))),
                new Roles(roles),
                new Annotations("ORD-" + orders, null, null, time));
    }
}
