package org.thirdparty

import java.io.IOException
import java.util.concurrent.ThreadLocalRandom

object Backend {
  @JvmStatic
  fun download(): String = if (ThreadLocalRandom.current().nextInt(3) == 0) throw IOException() else ""
}
