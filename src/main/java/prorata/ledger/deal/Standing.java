package prorata.ledger.deal;

import java.math.BigDecimal;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import prorata.platform.value.Id;

/** A deal as far as it has come. All its arithmetic is here. */
record Standing(
        Id id, DealTerms terms, BigDecimal charged, BigDecimal earned, BigDecimal released, BigDecimal recouped) {
    /** Of one payee's deals in one currency, the most specific that covers an earning. */
    static Optional<Standing> covering(List<Standing> deals, Source source) {
        return deals.stream()
                .filter(deal -> deal.terms.cover().includes(source))
                .min(Comparator.comparing(deal -> deal.terms.cover().kind()));
    }

    /** By how much {@code recouped} falls short of the formula; negative if it is over. */
    BigDecimal owing() {
        return reach().min(charged).subtract(recouped);
    }

    /** What a further charge could take from the payee. */
    BigDecimal claim() {
        return reach().subtract(recouped).max(BigDecimal.ZERO);
    }

    /** How much more must be released for the claim to fall by some part of itself. */
    BigDecimal releaseToGiveUp(BigDecimal part) {
        return earned.subtract(released).subtract(terms.wholeOf(reach().subtract(part)));
    }

    /** {@code released} follows {@code earned} down. */
    Standing earning(BigDecimal amount) {
        BigDecimal sum = earned.add(amount);
        return new Standing(id, terms, charged, sum, released.min(sum.max(BigDecimal.ZERO)), recouped);
    }

    Standing releasing(BigDecimal amount) {
        return new Standing(id, terms, charged, earned, released.add(amount), recouped);
    }

    Standing charging(BigDecimal amount) {
        return new Standing(id, terms, charged.add(amount), earned, released, recouped);
    }

    Standing recouping() {
        return new Standing(id, terms, charged, earned, released, recouped.add(owing()));
    }

    private BigDecimal reach() {
        return terms.partOf(earned.subtract(released).max(BigDecimal.ZERO));
    }
}
