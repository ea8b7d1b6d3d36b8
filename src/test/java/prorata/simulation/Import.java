package prorata.simulation;

import static prorata.simulation.Documents.object;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import tools.jackson.databind.node.ObjectNode;

/** The model's import. */
final class Import extends Thing {
    enum Fate {
        /** To be posted now: the next of its entries must account for it. */
        DUE,
        POSTED,
        KNOWN,
        FAILED,
        WAITING,
        DISMISSED
    }

    final Feed feed;
    final boolean summarised;
    final Map<Feed.Row, Fate> rows = new LinkedHashMap<>();
    /** Its sales and refunds, in order of posting. */
    final List<Divided> entries = new ArrayList<>();

    final Map<Feed.Row, Sale> sales = new LinkedHashMap<>();
    /** Its posted rows' exact units less those of its entries. */
    final Map<Coin, BigDecimal> carried = new EnumMap<>(Coin.class);

    boolean undone;

    Import(Feed feed, boolean summarised) {
        super("/imports");
        this.feed = feed;
        this.summarised = summarised;
    }

    List<Feed.Row> rowsThatAre(Fate... fates) {
        return rows.keySet().stream()
                .filter(row -> List.of(fates).contains(rows.get(row)))
                .toList();
    }

    boolean has(Fate fate) {
        return rows.containsValue(fate);
    }

    @Override
    ObjectNode expected() {
        List<Feed.Row> posted = rowsThatAre(Fate.DUE, Fate.POSTED);
        int refunded = (int) posted.stream().filter(Feed.Row::isRefund).count();
        return object(
                "state",
                undone ? "undone" : has(Fate.FAILED) ? "completed_with_errors" : "completed",
                "rows",
                rows.size(),
                "distributed",
                posted.size() - refunded,
                "refunded",
                refunded,
                "already_imported",
                rowsThatAre(Fate.KNOWN).size(),
                "failed",
                rowsThatAre(Fate.FAILED).size(),
                "unmatched",
                undone ? 0 : rowsThatAre(Fate.WAITING).size(),
                "skipped",
                rowsThatAre(Fate.DISMISSED).size());
    }
}
