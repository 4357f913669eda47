/** JMH benchmarks of the group, the factors and the dense kernels. */
@NullMarked
package org.sgal.benchmarks.micro;

import org.jspecify.annotations.NullMarked;
