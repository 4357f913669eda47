/** What a command shows: results, JSON lines, warnings, progress and its exit code. */
@NullMarked
package org.sgal.cli.console;

import org.jspecify.annotations.NullMarked;
