package prorata.intake.matching;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import prorata.intake.matching.MatchLine.MatchStatus;
import prorata.intake.salesfile.Faults;
import prorata.intake.salesfile.FileOptions;
import prorata.intake.salesfile.Layout;
import prorata.intake.salesfile.Remark;
import prorata.intake.salesfile.SalesFile;
import prorata.intake.salesfile.SalesFiles;
import prorata.ledger.governance.Rules;
import prorata.ledger.journal.Assets;
import prorata.platform.access.Caller;
import prorata.platform.access.Scope;
import prorata.platform.idempotency.Action;
import prorata.platform.idempotency.Call;
import prorata.platform.idempotency.Once;
import prorata.platform.idempotency.Reply;
import prorata.platform.store.ListFilter;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.store.View;
import prorata.platform.table.Table;
import prorata.platform.table.Upload;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.refusal.Refusal;

@Service
public class StatementMatches {
    private final Action<StatementMatch> matching =
            new Action<>("statement_match", OperationClass.GOVERNANCE, this::get);
    private final Store store;
    private final SalesFiles files;
    private final Assets assets;
    private final Rules rules;

    StatementMatches(Store store, SalesFiles files, Assets assets, Rules rules) {
        this.store = store;
        this.files = files;
        this.assets = assets;
        this.rules = rules;
    }

    /** Refuses a file with bad rows, since a report that lacked them would blame the ledger. A dry run keeps no report. */
    public Reply<StatementMatch> match(Call call, Upload upload, MatchOptions options) {
        call.caller().require(Scope.IMPORT, "match a statement");
        Name rule = options.rule();
        if (rule != null) {
            // A misspelt rule would otherwise pass for one with no sales.
            store.read(view -> rules.inForce(view, rule, view.now()));
        }
        return files.with(upload, options.file(), (file, scratch) -> {
            MatchLines lines = new MatchLines(scratch, options.file().round() == FileOptions.Round.CARRY);
            Comparison comparison = new Comparison(scratch, new LedgerSide(store, assets), options, lines);
            read(file, comparison);
            ListFilter period = comparison.addLedgerSide();
            lines.sum();
            StatementMatch summary = summary(call.caller(), options, file, lines, period);
            if (call.dryRun()) {
                return new Reply<>(summary.with(summary.id(), lines.firstBlock()), Reply.Kind.DRY_RUN);
            }
            Id id = save(lines);
            return new Once<>(call, matching, List.of(upload.hash(), options), tx -> {
                        MatchTable.publish(tx, summary.with(id, null));
                        return get(tx, id);
                    })
                    .in(store);
        });
    }

    public StatementMatch get(View view, Id id) {
        return MatchTable.get(view, id).with(id, MatchTable.block(view, id, 0));
    }

    public Page<StatementMatch> list(View view, Paging paging) {
        return MatchTable.page(view, paging);
    }

    /** The lines are stored in order of status, so those of one status are a range that the counts give. */
    public Page<MatchLine> lines(View view, Id id, @Nullable MatchStatus status, Paging paging) {
        StatementMatch match = MatchTable.get(view, id);
        long start = 0;
        long end = 0;
        for (MatchStatus each : MatchStatus.values()) {
            start += status != null && each.compareTo(status) < 0 ? match.count(each) : 0;
            end += status == null || each.compareTo(status) <= 0 ? match.count(each) : 0;
        }
        int step = paging.descending() ? -1 : 1;
        long position =
                paging.after().isEmpty() ? (paging.descending() ? end - 1 : start) : paging.afterNumber(0) + step;
        Map<Long, List<MatchLine>> blocks = new HashMap<>();
        List<Map.Entry<Long, MatchLine>> found = new ArrayList<>();
        for (; position >= start && position < end && found.size() <= paging.limit(); position += step) {
            List<MatchLine> block = blocks.computeIfAbsent(
                    position / MatchTable.LINES_A_BLOCK, number -> MatchTable.block(view, id, number));
            found.add(Map.entry(position, block.get((int) (position % MatchTable.LINES_A_BLOCK))));
        }
        return paging.page(found, line -> List.of(line.getKey().toString())).map(Map.Entry::getValue);
    }

    private static void read(SalesFile file, Comparison comparison) {
        Layout layout = file.layout();
        if (!layout.hasReferences()) {
            throw Refusal.malformed(
                    "The option reference is required: the column to compare with the distributions' references. "
                            + layout.header().describe());
        }
        file.read((written, row) -> {
            if (row != null && !row.isZero()) {
                comparison.addFileRow(row);
            }
        });
        if (file.faults().count() > 0) {
            throw Table.invalid(Faults.summary(
                    file.faults().count(), file.faults().earliest().get(0)));
        }
    }

    private StatementMatch summary(
            Caller caller, MatchOptions options, SalesFile file, MatchLines lines, ListFilter period) {
        return new StatementMatch(
                new Id(0),
                lines.count(MatchStatus.MATCHED),
                lines.count(MatchStatus.DIFFERS),
                lines.count(MatchStatus.ONLY_IN_FILE),
                lines.count(MatchStatus.ONLY_IN_LEDGER),
                lines.totals(),
                file.rows(),
                Remark.rowsIn(file.skippedRows()),
                file.skippedRows(),
                file.otherRows(),
                file.warnings().isEmpty() ? null : file.warnings(),
                period.from(),
                period.to(),
                file.layout().presetName(),
                options.file().fileName(),
                caller.principal(),
                store.read(View::now),
                null);
    }

    private Id save(MatchLines lines) {
        boolean more = true;
        while (more) {
            more = store.write(OperationClass.BATCH, MatchTable::discardLeftover);
        }
        Id id = store.write(OperationClass.GOVERNANCE, MatchTable::reserve);
        lines.eachBlock(
                (json, number) -> store.change(OperationClass.BATCH, tx -> MatchTable.addBlock(tx, id, number, json)));
        return id;
    }
}
