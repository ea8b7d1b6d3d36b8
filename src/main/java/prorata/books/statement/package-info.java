/**
 * What a payee is sent for a period, and its forms: a page, a PDF, and its lines as CSV or a workbook. It reads no
 * table. The same statement always gives the same figures in each form, and users' text stays text in all of them.
 */
@NullMarked
package prorata.books.statement;

import org.jspecify.annotations.NullMarked;
