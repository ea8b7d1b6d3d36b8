/** Who did what to rules, keys, payees and money that no sale explains. Owns audit_records, which is append-only and hash-chained. */
@NullMarked
package prorata.platform.audit;

import org.jspecify.annotations.NullMarked;
