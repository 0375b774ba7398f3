"""The rules of Dawn Run, the arcade game: fly a three-lane road through one night."""
