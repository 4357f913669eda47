/** What the readers and writers of all formats share. Not API. */
@NullMarked
package org.sgal.io.internal;

import org.jspecify.annotations.NullMarked;
