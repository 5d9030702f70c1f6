package oracle

import androidx.activity.ComponentActivity
import java.util.concurrent.ConcurrentHashMap
import kotlin.random.Random
import kotlinx.coroutines.cancel

/** `Driver RUNS CLASS...` takes each activity through random lives, and prints the places where it dereferenced null. */
fun main(arguments: Array<String>) {
  val crashes = ConcurrentHashMap.newKeySet<String>()
  Thread.setDefaultUncaughtExceptionHandler { _, thrown ->
    if (thrown is NullPointerException) {
      val frame = thrown.stackTrace.first { it.className.startsWith("demo.") }
      crashes.add("${frame.fileName}:${frame.lineNumber}")
    }
    hasCrashed = true
  }
  check(Looper.thread == Thread.currentThread())
  for (name in arguments.drop(1)) {
    repeat(arguments[0].toInt()) { seed ->
      live(Class.forName(name).getConstructor().newInstance() as ComponentActivity, Random(seed))
    }
  }
  crashes.sorted().forEach(::println)
}

@Volatile private var hasCrashed = false

private fun live(activity: ComponentActivity, random: Random) {
  val events = mutableListOf({ activity.onCreate(null) })
  repeat(random.nextInt(3)) { events += listOf(activity::onStart, activity::onStop) }
  events += {
    activity.ownScope.cancel()
    if (!hasCrashed) activity.onDestroy()
  }
  hasCrashed = false
  Looper.messages.clear()
  Looper.timers.clear()
  for (event in events) {
    if (!hasCrashed) event()
    repeat(random.nextInt(if (event == events.last()) 20 else 6)) {
      if (random.nextInt(4) == 0) Thread.yield()
      if (!hasCrashed) (if (random.nextBoolean()) Looper.messages else Looper.timers).poll()?.run()
    }
  }
}
