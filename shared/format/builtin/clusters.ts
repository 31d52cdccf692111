// Clusters that run on the JVM, each with a Log4j layout of its own.
import { MESSAGE, SOME_ISO_TIMESTAMP, SOME_LEVEL, TEN, TEN_250, lineFormat, re } from './declare.ts';
import { AFTER_LEVEL, AFTER_TIMESTAMP, ISO_LINES } from './general.ts';
import { THREAD } from './java.ts';

const LEVEL_AND_LOGGER = re`(?<level>) +(?:(?:${THREAD} )?(?<logger>[\w$.]+)(?: \((?<caller>[^ ]+)\))?: |${AFTER_LEVEL})${MESSAGE}`;

const HADOOP = lineFormat(
  {
    name: 'hadoop',
    title: 'Hadoop, YARN and HBase',
    pattern: [`^(?<time>) ${LEVEL_AND_LOGGER}`],
    evidence: {
      clues: ['org.apache.hadoop', ' regionserver.', ' namenode.', ' datanode.', ' mapreduce.'],
      line: re`^${SOME_ISO_TIMESTAMP} ${SOME_LEVEL} +(?:\[.*\] )?[\w$.]+: `,
    },
    samples: [
      {
        text: '2026-03-01 10:00:00,250 WARN [IPC Server handler 4 on 8020] org.apache.hadoop.ipc.Server: slow call',
        expect: {
          time: TEN_250,
          level: 'warn',
          thread: 'IPC Server handler 4 on 8020',
          logger: 'org.apache.hadoop.ipc.Server',
          message: 'slow call',
        },
      },
      {
        text: '2026-03-01 10:00:00,250 INFO datanode.DataNode: started',
        expect: { logger: 'datanode.DataNode', message: 'started' },
      },
    ],
  },
  ISO_LINES,
);

const HADOOP_COMPACT = lineFormat({
  name: 'hadoop-compact',
  title: 'Early Hadoop, with compact timestamps',
  pattern: [re`^(?<time>) (?:(?<thread>\d+) )?(?:(?<level>) +(?:(?<logger>[\w$.]+): )?)?${MESSAGE}`],
  time: { format: '%y%m%d %H%M%S' },
  evidence: { clues: [' dfs.', ' mapred.', ' ipc.'], line: re`^\d{6} \d{6} (?:\d+ )?${SOME_LEVEL} ` },
  samples: [
    {
      text: '260301 100000 31 WARN dfs.DataNode: disk is slow',
      expect: { time: TEN, level: 'warn', thread: '31', logger: 'dfs.DataNode', message: 'disk is slow' },
    },
  ],
});

const SPARK = lineFormat({
  name: 'spark',
  title: "Spark, and Hadoop's console",
  pattern: [`^(?<time>) ${LEVEL_AND_LOGGER}`, `^(?<time>) ${AFTER_TIMESTAMP}`],
  time: { format: '%y/%m/%d %T' },
  evidence: {
    // Other programs put the day first in such a timestamp, so one of these names is required too.
    clues: [
      'Spark',
      'spark',
      'Executor',
      'BlockManager',
      'TaskSet',
      'Scheduler',
      'MemoryStore',
      'mapred',
      'hdfs',
      'yarn',
    ],
    line: re`^\d\d/\d\d/\d\d [\d:.]+ ${SOME_LEVEL} +(?:\[.*\] )?[\w$.]+: `,
  },
  samples: [
    {
      text: '26/03/01 10:00:00 ERROR TaskSetManager: Task 4 failed 4 times',
      expect: { time: TEN, level: 'error', logger: 'TaskSetManager', message: 'Task 4 failed 4 times' },
    },
  ],
});

const ZOOKEEPER = lineFormat(
  {
    name: 'zookeeper',
    title: 'ZooKeeper',
    pattern: [
      re`^(?<time>) (?:\[myid:(?<node>[^\]]*)\] )?- (?<level>) +(?:\[(?<thread>.*?):(?<logger>[\w$.]+)@(?<line>\d+|\?)\] - |${AFTER_LEVEL})${MESSAGE}`,
    ],
    evidence: { clues: ['@'], line: re`^${SOME_ISO_TIMESTAMP} (?:\[myid:[^\]]*\] )?- ${SOME_LEVEL} +\[.*@[\d?]+\] - ` },
    samples: [
      {
        text: '2026-03-01 10:00:00,250 [myid:2] - WARN  [QuorumPeer[myid=2](plain=[::]:2181):Follower@131] - lost the leader',
        expect: {
          time: TEN_250,
          level: 'warn',
          node: 2,
          thread: 'QuorumPeer[myid=2](plain=[::]:2181)',
          logger: 'Follower',
          line: 131,
          message: 'lost the leader',
        },
      },
    ],
  },
  ISO_LINES,
);

const KAFKA = lineFormat(
  {
    name: 'kafka',
    title: 'Kafka',
    pattern: [
      re`^\[(?<time>)\] (?<level>) (?:(?<message>.*) \((?<logger>[\w$]+\.[\w$.]+)(?::(?<line>\d+))?\)$|(?<message>.*))`,
    ],
    evidence: { clues: ['\n[2'], line: re`^\[${SOME_ISO_TIMESTAMP}\] ${SOME_LEVEL} .* \([\w$]+\.[\w$.:]+\)$` },
    samples: [
      {
        text: '[2026-03-01 10:00:00,250] WARN [ReplicaManager broker=1] Shrinking ISR (kafka.cluster.Partition)',
        expect: {
          time: TEN_250,
          level: 'warn',
          logger: 'kafka.cluster.Partition',
          broker: 1,
          message: '[ReplicaManager broker=1] Shrinking ISR',
        },
      },
    ],
  },
  ISO_LINES,
);

const ELASTICSEARCH = lineFormat(
  {
    name: 'elasticsearch',
    title: 'Elasticsearch, OpenSearch and Logstash',
    pattern: [re`^\[(?<time>)\]\[(?<level>) *\](?:\[(?<logger>[^\] ]*) *\](?: \[(?<node>[^\]]*)\])?)? ?${MESSAGE}`],
    evidence: { clues: [']['], line: re`^\[${SOME_ISO_TIMESTAMP}\]\[${SOME_LEVEL} *\]\[[\w$.]+ *\]` },
    samples: [
      {
        text: '[2026-03-01T10:00:00,250][WARN ][o.e.c.r.a.DiskThresholdMonitor] [data-2] high disk watermark exceeded',
        expect: {
          time: TEN_250,
          level: 'warn',
          logger: 'o.e.c.r.a.DiskThresholdMonitor',
          node: 'data-2',
          message: 'high disk watermark exceeded',
        },
      },
    ],
  },
  ISO_LINES,
);

const CASSANDRA = lineFormat({
  name: 'cassandra',
  title: 'Cassandra',
  pattern: [re`^(?<level>) +${THREAD} (?<time>) *(?:(?<caller>\S+:\d+) - )?${MESSAGE}`],
  evidence: { clues: ['.java:'], line: re`^${SOME_LEVEL} +\[.*\] ${SOME_ISO_TIMESTAMP} +\S+:\d+ - ` },
  samples: [
    {
      text: 'WARN  [GossipTasks:1] 2026-03-01 10:00:00,250 FailureDetector.java:319 - Not marking nodes down',
      expect: {
        time: TEN_250,
        level: 'warn',
        thread: 'GossipTasks:1',
        caller: 'FailureDetector.java:319',
        message: 'Not marking nodes down',
      },
    },
  ],
});

export const CLUSTER_FORMATS = [HADOOP, HADOOP_COMPACT, SPARK, ZOOKEEPER, KAFKA, ELASTICSEARCH, CASSANDRA];
