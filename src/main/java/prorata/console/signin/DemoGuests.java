package prorata.console.signin;

import java.util.List;
import prorata.platform.value.Name;

/** The keys that a demo offers on its sign-in page. A real ledger has none. */
public record DemoGuests(List<Guest> guests) {
    /** How the demo command hands them to its server, as JSON. */
    public static final String SETTING = "prorata.demo.guests";

    /** @param may what the key is good for, in a few words */
    public record Guest(Name principal, String may, String key) {}
}
