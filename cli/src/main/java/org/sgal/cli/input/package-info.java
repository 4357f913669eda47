/** The logs that a command line names: files, and topics of recordings. */
@NullMarked
package org.sgal.cli.input;

import org.jspecify.annotations.NullMarked;
