/**
 * What all pages share: the visit, forms, links, number formats and the error page. Every POST carries a token that is
 * bound to the browser's cookie and is also its idempotency key.
 */
@NullMarked
package prorata.console.page;

import org.jspecify.annotations.NullMarked;
