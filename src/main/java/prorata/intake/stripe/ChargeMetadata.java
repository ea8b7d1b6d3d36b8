package prorata.intake.stripe;

import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import prorata.intake.importing.StripePoster.ChargeTerms;
import prorata.intake.salesfile.WrittenItem;
import prorata.ledger.governance.Roles;
import prorata.ledger.governance.Rules;
import prorata.platform.store.View;
import prorata.platform.value.Name;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** Reads what splits a charge from its metadata, whose keys are those of an import's options. */
@Component
final class ChargeMetadata {
    /** The last identifier of every charge that names no item and no rule. An item with this alias takes them all. */
    private static final String UNNAMED = "(stripe)";

    private static final String ROLE = "role.";

    private final Rules rules;

    ChargeMetadata(Rules rules) {
        this.rules = rules;
    }

    /** A charge whose metadata cannot be used waits under its own id, with the cause as its title. */
    ChargeTerms termsOf(View view, ChargeHistory charge) {
        try {
            return read(view, charge);
        } catch (Refusal refusal) {
            return waiting(charge, charge.id(), Name.fit(refusal.detail()));
        }
    }

    static ChargeTerms waiting(ChargeHistory charge, String identifier, @Nullable String title) {
        return new ChargeTerms(
                charge.id(), transactionOf(charge), new WrittenItem(List.of(identifier), title), null, Roles.NONE);
    }

    private ChargeTerms read(View view, ChargeHistory charge) {
        Name item = nameAt(charge, "item");
        Name rule = nameAt(charge, "rule");
        SortedMap<Name, Name> roles = new TreeMap<>();
        for (String key : charge.metadata().keySet()) {
            Name payee = key.startsWith(ROLE) ? nameAt(charge, key) : null;
            if (payee != null) {
                roles.put(new Name(key.substring(ROLE.length())), payee);
            }
        }
        List<String> identifiers;
        if (item != null) {
            identifiers = List.of(item.value());
        } else if (rule != null) {
            requireKnownRoles(view, rule, roles.keySet());
            identifiers = List.of(charge.id());
        } else {
            identifiers = Stream.concat(Stream.ofNullable(charge.description()), Stream.of(UNNAMED))
                    .toList();
        }
        return new ChargeTerms(
                charge.id(),
                transactionOf(charge),
                new WrittenItem(identifiers, charge.description()),
                rule,
                new Roles(roles));
    }

    /** A misspelt role would otherwise give its share to the fallback. A rule that is yet to come has no roles to go by. */
    private void requireKnownRoles(View view, Name rule, Set<Name> given) {
        Set<Name> known = rules.everyRole(view, rule);
        for (Name role : given) {
            if (!known.isEmpty() && !known.contains(role)) {
                throw new Refusal(
                        Code.UNKNOWN_ROLE,
                        "The rule " + Refusal.quote(rule) + " has no role " + Refusal.quote(role) + ".");
            }
        }
    }

    private static @Nullable Name nameAt(ChargeHistory charge, String key) {
        String value = charge.metadata().get(key);
        try {
            return value == null || value.isBlank() ? null : new Name(value);
        } catch (Refusal refusal) {
            throw refusal.at(key);
        }
    }

    private static @Nullable String transactionOf(ChargeHistory charge) {
        return charge.own() == null ? null : charge.own().id();
    }
}
