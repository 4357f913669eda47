/** The one layer between bytes and numbers, under every text format. Not API. */
@NullMarked
package org.sgal.io.internal.text;

import org.jspecify.annotations.NullMarked;
