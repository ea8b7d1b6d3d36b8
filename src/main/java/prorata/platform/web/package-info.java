/** What all routes share: the scope check, strict queries and bodies, cursors, problem answers and the OpenAPI document. */
@NullMarked
package prorata.platform.web;

import org.jspecify.annotations.NullMarked;
