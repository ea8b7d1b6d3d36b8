package prorata.ledger.clawback;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import prorata.ledger.earning.Earnings;
import prorata.ledger.earning.StoredPart;
import prorata.ledger.governance.RuleVersion;
import prorata.ledger.governance.Rules;
import prorata.ledger.governance.Terms;
import prorata.ledger.journal.Assets;
import prorata.money.Asset;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

/** Looks corrections up. */
@Service
public class CorrectionReader {
    private final Assets assets;
    private final Rules rules;
    private final Earnings earnings;

    CorrectionReader(Assets assets, Rules rules, Earnings earnings) {
        this.assets = assets;
        this.rules = rules;
        this.earnings = earnings;
    }

    public Correction get(View view, Id id) {
        return describe(view, CorrectionTable.get(view, id), earnings.partsOf(view, id));
    }

    /** @param corrects a distribution or a clawback */
    public Page<Correction> list(View view, @Nullable Id corrects, @Nullable Id restatement, Paging paging) {
        Page<CorrectionTable.Stored> page = CorrectionTable.page(view, corrects, restatement, paging);
        // A correction may take from all of one version's payees, and give to all of another's.
        if (paging.isTooHeavy(() -> (long) page.data().size() * Terms.MAX_SHARES)) {
            return list(view, corrects, restatement, paging.halved());
        }
        Map<Id, List<StoredPart>> parts = earnings.partsOf(
                view, page.data().stream().map(CorrectionTable.Stored::id).toList());
        return page.map(stored -> describe(view, stored, parts.getOrDefault(stored.id(), List.of())));
    }

    /** Those of all the corrections of up to a page of sales and refunds. */
    public List<StoredPart> partsOf(View view, List<Id> corrected) {
        return CorrectionTable.idsOf(view, corrected).stream()
                .flatMap(id -> earnings.partsOf(view, id).stream())
                .toList();
    }

    private Correction describe(View view, CorrectionTable.Stored stored, List<StoredPart> parts) {
        Asset asset = assets.get(view, stored.asset());
        RuleVersion version = rules.version(view, stored.rule());
        Map<Name, Long> byPayee = new LinkedHashMap<>();
        parts.forEach(each -> byPayee.merge(each.part().payee(), each.part().units(), Long::sum));
        return new Correction(
                stored.id(),
                stored.corrects(),
                stored.restatement(),
                version.name(),
                version.id(),
                version.version(),
                stored.item(),
                asset.code(),
                byPayee.entrySet().stream()
                        .map(each -> new Correction.CorrectionPart(each.getKey(), asset.amount(each.getValue())))
                        .toList(),
                stored.origin(),
                stored.recordedAt());
    }
}
