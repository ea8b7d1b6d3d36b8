package prorata.ledger.earning;

import java.time.Instant;

/**
 * A part that is about to be stored.
 *
 * @param dueAt until when it is pending, if it is a new earning
 */
public record NewPart(Part part, Instant dueAt) {}
