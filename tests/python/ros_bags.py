"""Reads a bag with Foxglove's libraries, which share nothing with the one that writes it."""

import collections

import numpy as np
from mcap.reader import make_reader
from mcap_ros2.decoder import DecoderFactory
from scipy.spatial.transform import Rotation, Slerp


def seconds(message):
    return message.header.stamp.sec + message.header.stamp.nanosec / 1e9


def xyz(vector):
    return np.array([vector.x, vector.y, vector.z])


def rotation(quaternion):
    return Rotation.from_quat([*xyz(quaternion), quaternion.w])


def pixels(image):
    kind = {"rgb8": "u1", "mono8": "u1", "32FC1": "<f4", "32SC1": "<i4"}[image.encoding]
    assert not image.is_bigendian and len(image.data) == image.step * image.height
    return np.frombuffer(image.data, kind).reshape(image.height, image.width, -1).squeeze()


def points(cloud):
    layout = {
        "names": [field.name for field in cloud.fields],
        "formats": [{4: "<u2", 6: "<u4", 7: "<f4"}[field.datatype] for field in cloud.fields],
        "offsets": [field.offset for field in cloud.fields],
        "itemsize": cloud.point_step,
    }
    assert len(cloud.data) == cloud.row_step == cloud.width * cloud.point_step
    return np.frombuffer(cloud.data, np.dtype(layout))


class ReadBag:
    """`bag[topic]` is that topic's messages."""

    def __init__(self, file):
        self.messages = collections.defaultdict(list)
        self.log_times = collections.defaultdict(list)
        self.times_in_file_order = []
        with open(file, "rb") as stream:
            reader = make_reader(stream, validate_crcs=True, decoder_factories=[DecoderFactory()])
            self.profile = reader.get_header().profile
            self.summary = reader.get_summary()
            for _, channel, raw, message in reader.iter_decoded_messages(log_time_order=False):
                self.messages[channel.topic].append(message)
                self.log_times[channel.topic].append(raw.log_time / 1e9)
                self.times_in_file_order.append(raw.log_time)
        self.links = collections.defaultdict(list)
        for message in self.messages.get("/tf_static", []) + self.messages.get("/tf", []):
            for link in message.transforms:
                self.links[link.child_frame_id].append(link)

    def __getitem__(self, topic):
        assert topic in self.messages, topic
        return self.messages[topic]

    @property
    def parents(self):
        return {child: links[0].header.frame_id for child, links in self.links.items()}

    def carried(self, places, message, to="map", frame=None):
        """From a message's frame at its time, as tf2 interpolates. It never extrapolates."""
        frame, time = frame or message.header.frame_id, seconds(message)
        while frame != to:
            links = self.links[frame]
            if len(links) == 1:
                turn, shift = rotation(links[0].transform.rotation), links[0].transform.translation
                places = turn.apply(places) + xyz(shift)
            else:
                after = max(np.searchsorted([seconds(link) for link in links], time), 1)
                pair = links[after - 1], links[after]
                times = [seconds(link) for link in pair]
                turns = Rotation.concatenate([rotation(link.transform.rotation) for link in pair])
                a, b = (xyz(link.transform.translation) for link in pair)
                share = (time - times[0]) / (times[1] - times[0])
                places = Slerp(times, turns)(time).apply(places) + a + share * (b - a)
            frame = links[0].header.frame_id
        return places
