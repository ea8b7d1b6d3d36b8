package prorata.intake.importing;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import prorata.intake.salesfile.WrittenItem;
import prorata.ledger.catalogue.Catalogue;
import prorata.ledger.catalogue.Placement;
import prorata.ledger.governance.Roles;
import prorata.ledger.governance.RuleVersion;
import prorata.ledger.governance.Rules;
import prorata.ledger.governance.Share;
import prorata.platform.json.Json;
import prorata.platform.store.Store;
import prorata.platform.store.View;
import prorata.platform.value.Name;
import prorata.platform.value.Sha256;
import prorata.platform.value.Times;

/** Finds which item a row is of and what splits it. Most rows are like an earlier one, so it remembers its answers. */
final class RowTerms {
    private static final int REMEMBERED = 20_000;

    /**
     * @param required the roles that a row must fill
     * @param roles all that it may fill
     * @param filled those that its item fills, whatever the row says
     * @param digest equal for rows that are split alike
     */
    record Needs(List<Name> required, Set<Name> roles, Set<Name> filled, long digest) {}

    /** @param since the last time before the row's at which anything changed */
    private record Key(@Nullable Name item, @Nullable Instant since) {}

    private final Store store;
    private final Rules rules;
    private final Catalogue catalogue;
    private final @Nullable Name rule;
    private final NavigableSet<Instant> turningPoints;
    private final Map<List<String>, Optional<Name>> items = new HashMap<>();
    private final Map<Key, Needs> needs = new HashMap<>();

    RowTerms(Store store, Rules rules, Catalogue catalogue, @Nullable Name rule) {
        this.store = store;
        this.rules = rules;
        this.catalogue = catalogue;
        this.rule = rule;
        this.turningPoints = store.read(catalogue::turningPoints);
    }

    Optional<Name> itemOf(WrittenItem written) {
        return remember(
                items, written.identifiers(), (view, identifiers) -> Placing.find(view, catalogue, identifiers));
    }

    /** @param item null for a row that matched none */
    Needs needsOf(@Nullable Name item, Instant time) {
        if (item == null && rule == null) {
            // It may come to be any item's, so any change in the catalogue or the rules may split it differently.
            Instant since = turningPoints.floor(time);
            return new Needs(List.of(), Set.of(), Set.of(), since == null ? 0 : Times.micros(since));
        }
        return remember(needs, new Key(item, turningPoints.floor(time)), (view, key) -> {
            if (item == null) {
                return needsOf(rules.inForce(view, requireNonNull(rule), time), Roles.NONE);
            }
            Placement placed = catalogue.preview(view, item, time, Roles.NONE);
            return needsOf(placed.version(), placed.roles());
        });
    }

    private static Needs needsOf(RuleVersion version, Roles filled) {
        return new Needs(
                version.terms()
                        .everyShare()
                        .filter(share -> share.fallback() == null)
                        .map(Share::role)
                        .filter(role -> role != null && !filled.payees().containsKey(role))
                        .distinct()
                        .toList(),
                version.roles(),
                filled.payees().keySet(),
                ByteBuffer.wrap(new Sha256()
                                .text(Json.text(version.terms()))
                                .text(filled)
                                .finish()
                                .bytes())
                        .getLong());
    }

    private <K, V> V remember(Map<K, V> answers, K key, BiFunction<View, K, V> query) {
        if (answers.size() == REMEMBERED) {
            answers.clear();
        }
        return answers.computeIfAbsent(key, unused -> store.read(view -> query.apply(view, key)));
    }
}
