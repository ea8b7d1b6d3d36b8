/**
 * Sends events to endpoints, as Standard Webhooks describes. Owns webhooks. Each endpoint follows the event feed at its
 * own pace, so a sale costs the same however many there are, and each event is delivered at least once.
 */
@NullMarked
package prorata.platform.webhook;

import org.jspecify.annotations.NullMarked;
