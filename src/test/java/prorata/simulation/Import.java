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
        POSTED,
        KNOWN,
        FAILED
    }

    final Feed feed;
    final Map<Feed.Row, Fate> rows = new LinkedHashMap<>();
    /** Its sales and refunds, in order of posting. */
    final List<Thing> entries = new ArrayList<>();

    final Map<Feed.Row, Sale> sales = new LinkedHashMap<>();
    /** Its rows' exact units less those that it posted. */
    final Map<Coin, BigDecimal> carried = new EnumMap<>(Coin.class);

    boolean undone;

    Import(Feed feed) {
        super("/imports");
        this.feed = feed;
    }

    List<Feed.Row> rowsThatAre(Fate fate) {
        return rows.keySet().stream().filter(row -> rows.get(row) == fate).toList();
    }

    @Override
    ObjectNode expected() {
        List<Feed.Row> posted = rowsThatAre(Fate.POSTED);
        int refunded = (int) posted.stream().filter(Feed.Row::isRefund).count();
        int failed = rowsThatAre(Fate.FAILED).size();
        return object(
                "state",
                undone ? "undone" : failed > 0 ? "completed_with_errors" : "completed",
                "rows",
                rows.size(),
                "distributed",
                posted.size() - refunded,
                "refunded",
                refunded,
                "already_imported",
                rowsThatAre(Fate.KNOWN).size(),
                "failed",
                failed);
    }
}
