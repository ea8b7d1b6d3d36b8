package prorata.ledger.catalogue;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import prorata.ledger.governance.Fee;
import prorata.ledger.governance.Roles;
import prorata.ledger.governance.Share;
import prorata.ledger.governance.Terms;
import prorata.ledger.governance.Tiers;
import prorata.platform.json.Json;
import prorata.platform.value.Name;
import prorata.platform.value.Times;
import prorata.refusal.Code;
import prorata.refusal.Limits;
import prorata.refusal.Refusal;

/** Who is paid for an item: one of {@code shares}, {@code rule} and {@code contains}, with what goes with it. */
public record Splits(
        @Nullable List<Share> shares,
        @Nullable List<Fee> fees,
        @Nullable Duration hold,
        @Nullable Name rule,
        @Nullable Roles roles,
        @Nullable List<Name> contains,
        @Nullable Tiers tiers) {
    /** In a change: as they are. */
    public static final Splits UNCHANGED = new Splits(null, null, null, null, null, null);

    public static final int MAX_CONTAINED = 500;

    /** With no tiers, or in a change with the item's present ones. */
    public Splits(
            @Nullable List<Share> shares,
            @Nullable List<Fee> fees,
            @Nullable Duration hold,
            @Nullable Name rule,
            @Nullable Roles roles,
            @Nullable List<Name> contains) {
        this(shares, fees, hold, rule, roles, contains, null);
    }

    public static Splits own(List<Share> shares) {
        return new Splits(shares, null, null, null, null, null);
    }

    public static Splits byRule(Name rule, @Nullable Roles roles) {
        return new Splits(null, null, null, rule, roles, null);
    }

    public static Splits meanOf(List<Name> items) {
        return new Splits(null, null, null, null, null, items);
    }

    /** For an item with shares of its own. */
    public Terms terms() {
        return new Terms(
                requireNonNull(shares),
                requireNonNullElse(fees, List.of()),
                requireNonNullElse(hold, Terms.DEFAULT_HOLD),
                Terms.Rounding.PAYEE,
                tiers == null || tiers.steps().isEmpty() ? null : tiers,
                null);
    }

    /** On one line, for people. An item's own hold is left out if it is the usual one. */
    public String describe() {
        List<String> parts = new ArrayList<>();
        if (shares != null) {
            parts.add(shares.stream().map(Share::describe).collect(Collectors.joining(", ")));
        }
        requireNonNullElse(fees, List.<Fee>of()).forEach(fee -> parts.add(fee.describe()));
        if (tiers != null) {
            parts.add(tiers.describe());
        }
        if (rule != null) {
            parts.add("By the rule " + rule);
        }
        Roles.orNone(roles).payees().forEach((role, payee) -> parts.add(payee + " as " + role));
        if (contains != null) {
            parts.add(contains.stream().map(Name::value).collect(Collectors.joining(", ", "The mean of ", "")));
        }
        if (hold != null && (shares == null || !hold.equals(Terms.DEFAULT_HOLD))) {
            parts.add("held for " + Times.inDays(hold));
        }
        return String.join("; ", parts);
    }

    /** Those that they name themselves, fallbacks and fees included. */
    public Stream<Name> payees() {
        return Stream.of(
                        requireNonNullElse(fees, List.<Fee>of()).stream().map(Fee::payee),
                        everyShare().flatMap(share -> Stream.of(share.payee(), share.fallback())),
                        Roles.orNone(roles).payees().values().stream())
                .flatMap(Function.identity())
                .filter(Objects::nonNull);
    }

    /** Their payees, roles and rule. */
    public Stream<Name> names() {
        return Stream.of(
                        payees(),
                        everyShare().map(Share::role),
                        Roles.orNone(roles).payees().keySet().stream(),
                        Stream.ofNullable(rule))
                .flatMap(Function.identity())
                .filter(Objects::nonNull);
    }

    /** These, completed from an item's present ones where they are of the same kind. Refuses what makes no sense. */
    Splits over(Splits present) {
        long kinds = Stream.of(shares, rule, contains).filter(Objects::nonNull).count();
        if (kinds > 1 || (kinds == 0 && present.equals(UNCHANGED))) {
            throw new Refusal(Code.INVALID_ITEM, "Give exactly one of shares, rule and contains.");
        }
        if (shares != null || (kinds == 0 && present.shares != null)) {
            requireAbsent(roles, "roles is only for an item with a rule");
            Splits kept = present.shares == null ? UNCHANGED : present;
            Terms terms = new Splits(
                            either(shares, kept.shares),
                            either(fees, kept.fees),
                            either(hold, kept.hold),
                            null,
                            null,
                            null,
                            either(tiers, kept.tiers))
                    .terms();
            return new Splits(terms.shares(), terms.fees(), terms.hold(), null, null, null, terms.tiers());
        }
        requireAbsent(fees, "fees is only for an item with shares of its own");
        requireAbsent(
                tiers == null || tiers.steps().isEmpty() ? null : tiers,
                "tiers is only for an item with shares of its own");
        if (rule != null || (kinds == 0 && present.rule != null)) {
            requireAbsent(hold, "hold is the rule's");
            Name name = requireNonNull(either(rule, present.rule));
            return byRule(
                    name,
                    Roles.orNone(either(roles, name.equals(present.rule) ? present.roles : null))
                            .unlessEmpty());
        }
        requireAbsent(roles, "roles is only for an item with a rule");
        List<Name> items = requireNonNull(either(contains, present.contains));
        Limits.count("contains", items, 1, MAX_CONTAINED);
        return new Splits(null, null, either(hold, present.contains == null ? null : present.hold), null, null, items);
    }

    /** Whether they pay alike, in whatever order their shares or items are listed. */
    boolean paysLike(Splits other) {
        return Arrays.equals(Json.canonical(sorted()), Json.canonical(other.sorted()));
    }

    private Splits sorted() {
        return new Splits(
                shares == null
                        ? null
                        : shares.stream()
                                .sorted(Comparator.comparing(Share::toString))
                                .toList(),
                fees,
                hold,
                rule,
                roles,
                contains == null ? null : contains.stream().sorted().toList(),
                tiers);
    }

    private Stream<Share> everyShare() {
        return Stream.concat(
                requireNonNullElse(shares, List.<Share>of()).stream(), tiers == null ? Stream.empty() : tiers.shares());
    }

    private static <T> @Nullable T either(@Nullable T given, @Nullable T present) {
        return given == null ? present : given;
    }

    private static void requireAbsent(@Nullable Object field, String why) {
        if (field != null) {
            throw new Refusal(Code.INVALID_ITEM, why + "; leave it out.");
        }
    }
}
