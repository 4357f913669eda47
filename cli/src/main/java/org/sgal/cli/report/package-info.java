/** Self-contained HTML pages. Java describes a page as data, and {@code report.js} draws it. */
@NullMarked
package org.sgal.cli.report;

import org.jspecify.annotations.NullMarked;
