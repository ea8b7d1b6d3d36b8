package prorata.ledger.governance;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Collections;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import prorata.platform.json.Json;
import prorata.platform.json.Tokens;
import prorata.platform.value.Name;
import prorata.refusal.Limits;
import prorata.refusal.Refusal;
import tools.jackson.core.JsonParser;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.annotation.JsonDeserialize;

/** Which payee fills each role in one sale. A null or blank payee leaves the role empty. */
@JsonDeserialize(using = Roles.Reading.class)
public record Roles(@JsonValue SortedMap<Name, Name> payees) {
    public static final Roles NONE = new Roles(Collections.emptySortedMap());
    public static final int MAX_ROLES = 100;

    static final class Reading extends ValueDeserializer<Roles> {
        @Override
        public Roles deserialize(JsonParser parser, DeserializationContext context) {
            return read(Tokens.object(parser, context));
        }
    }

    private static Roles read(JsonNode json) {
        Limits.count("The object", json.properties(), 0, MAX_ROLES);
        SortedMap<Name, Name> payees = new TreeMap<>();
        for (Map.Entry<String, JsonNode> role : json.properties()) {
            JsonNode payee = role.getValue();
            if (!payee.isNull() && !payee.isString()) {
                throw Refusal.malformed("The payee of " + Refusal.quote(role.getKey()) + " must be a string.");
            }
            if (payee.isString()
                    && !payee.stringValue().isBlank()
                    && payees.put(new Name(role.getKey()), new Name(payee.stringValue())) != null) {
                throw Refusal.malformed("The role " + Refusal.quote(role.getKey()) + " is repeated; give it once.");
            }
        }
        return new Roles(payees);
    }

    public static Roles orNone(@Nullable Roles roles) {
        return roles == null ? NONE : roles;
    }

    public static Roles ofColumn(@Nullable String json) {
        return json == null ? NONE : Json.stored(json, Roles.class);
    }

    public @Nullable String toColumn() {
        return payees.isEmpty() ? null : Json.text(this);
    }

    public @Nullable Roles unlessEmpty() {
        return payees.isEmpty() ? null : this;
    }

    /** These, with those of another that they leave empty. */
    public Roles or(Roles other) {
        if (other.payees.isEmpty()) {
            return this;
        }
        SortedMap<Name, Name> both = new TreeMap<>(other.payees);
        both.putAll(payees);
        return new Roles(both);
    }
}
