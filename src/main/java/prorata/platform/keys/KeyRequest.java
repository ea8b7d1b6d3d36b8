package prorata.platform.keys;

import java.util.List;
import prorata.platform.access.Caller;
import prorata.platform.value.Name;
import prorata.refusal.Limits;
import prorata.refusal.Refusal;

public record KeyRequest(Name principal, List<String> scopes) {
    public KeyRequest {
        Limits.count("scopes", scopes, 1, 100);
        if (principal.equals(Caller.SYSTEM.principal()) || principal.equals(Caller.COMMAND_LINE.principal())) {
            throw Refusal.malformed("principal cannot be " + principal + ", which the records use for Prorata itself.");
        }
        try {
            scopes = Caller.withScopes(principal, scopes).speltScopes();
        } catch (Refusal refusal) {
            throw refusal.at("scopes (each is payee:<id> or a word)");
        }
    }
}
