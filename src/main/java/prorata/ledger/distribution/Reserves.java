package prorata.ledger.distribution;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import prorata.ledger.earning.NewPart;
import prorata.ledger.earning.Part;
import prorata.ledger.governance.Reserve;
import prorata.ledger.governance.RuleVersion;
import prorata.ledger.governance.Share;
import prorata.platform.value.Times;

/** Cuts shares' reserves out of a sale's parts. They go first, because a refund takes from a payee's parts in order. */
public final class Reserves {
    private Reserves() {}

    /** @param parts a split's: its fees, and then one for each of the version's shares */
    public static List<NewPart> setAside(RuleVersion version, List<Part> parts, Instant occurredAt) {
        Instant holdEnds = occurredAt.plus(version.terms().hold());
        List<NewPart> all = new ArrayList<>(parts.size());
        int fees = parts.size() - version.shares().size();
        int reserves = 0;
        for (int i = 0; i < parts.size(); i++) {
            Part part = parts.get(i);
            Reserve reserve = i < fees ? null : version.shares().get(i - fees).reserve();
            if (reserve != null) {
                long kept = reserve.of(part.units());
                all.add(
                        reserves++,
                        new NewPart(
                                new Part(part.payee(), kept, Part.Kind.RESERVE, part.role()),
                                Times.later(holdEnds, occurredAt.plus(reserve.time()))));
                part = new Part(part.payee(), part.units() - kept, part.kind(), part.role());
            }
            all.add(new NewPart(part, holdEnds));
        }
        return all;
    }

    /** Undoes {@link #setAside}. */
    public static List<Part> putBack(RuleVersion version, List<Part> stored) {
        Iterator<Part> reserves = stored.iterator();
        Iterator<Share> shares = version.shares().iterator();
        List<Part> parts = new ArrayList<>();
        for (Part part : stored) {
            if (part.kind() != Part.Kind.RESERVE) {
                boolean hasReserve =
                        part.kind() == Part.Kind.SHARE && shares.next().reserve() != null;
                parts.add(
                        hasReserve
                                ? new Part(
                                        part.payee(),
                                        part.units() + reserves.next().units(),
                                        part.kind(),
                                        part.role())
                                : part);
            }
        }
        return parts;
    }
}
