"""The deployed services on moto, with a sign-in service whose tokens the tests can make."""

import json
import time
import uuid
from dataclasses import dataclass

import boto3
import jwt
import pytest
from cryptography.hazmat.primitives.asymmetric import rsa
from werkzeug import Response

from functions.jobs.handler import handler as jobs_handler
from tests.support.gateway import call
from tests.support.servers import serving

ISSUER, AUDIENCE = "https://issuer.invalid/pool", "client"
KEY = rsa.generate_private_key(65537, 2048)


@dataclass
class User:
    id: str
    email: str

    def token(self, key=KEY, algorithm="RS256", kid="one", **changes):
        now = int(time.time())
        claims = {"iss": ISSUER, "aud": AUDIENCE, "sub": self.id, "token_use": "id", "iat": now, "auth_time": now - 5}
        claims |= {"exp": now + 600, "email": self.email, "email_verified": True} | changes
        given = {name: value for name, value in claims.items() if value is not None}
        return {"Authorization": f"Bearer {jwt.encode(given, key, algorithm, {'kid': kid})}"}

    def __call__(self, method, target, body=None, etag=None):
        return call(target, body, method=method, headers=self.token() | ({"If-Match": etag} if etag else {}))


@pytest.fixture
def new_user(deployed):
    return lambda: User(name := uuid.uuid4().hex, f"{name}@example.org")


@pytest.fixture
def user(new_user):
    return new_user()


@pytest.fixture(scope="session")
def signing_keys():
    public = json.loads(jwt.algorithms.RSAAlgorithm.to_jwk(KEY.public_key())) | {"kid": "one", "use": "sig"}
    with serving(Response(json.dumps({"keys": [public]}))) as server:
        yield server


@pytest.fixture
def table_name(aws):
    dynamo = boto3.client("dynamodb", endpoint_url=aws.url)
    dynamo.create_table(
        TableName=(name := uuid.uuid4().hex),
        BillingMode="PAY_PER_REQUEST",
        AttributeDefinitions=[{"AttributeName": key, "AttributeType": "S"} for key in ("pk", "sk")],
        KeySchema=[{"AttributeName": "pk", "KeyType": "HASH"}, {"AttributeName": "sk", "KeyType": "RANGE"}],
    )
    return name


class Deployed:
    def __init__(self, aws, table, bucket):
        self.sqs, self.dynamo, self.s3 = (
            boto3.client(name, endpoint_url=aws.url) for name in ("sqs", "dynamodb", "s3")
        )
        self.table, self.bucket = table, bucket
        self.dead = self.sqs.create_queue(QueueName=f"{table}-dead")["QueueUrl"]
        redrive = {"deadLetterTargetArn": f"arn:aws:sqs:us-east-1:123456789012:{table}-dead", "maxReceiveCount": 3}
        self.queue = self.sqs.create_queue(QueueName=table, Attributes={"RedrivePolicy": json.dumps(redrive)})[
            "QueueUrl"
        ]

    def deliver(self, times=1):
        """Lambda's part: hand one message to the function, and delete it unless that fails. False if there is none."""
        found = self.sqs.receive_message(QueueUrl=self.queue, AttributeNames=["All"], VisibilityTimeout=0).get(
            "Messages", ()
        )
        for message in found:
            event = {
                "Records": [
                    {"messageId": message["MessageId"], "body": message["Body"], "attributes": message["Attributes"]}
                ]
            }
            if not any(jobs_handler(event, None)["batchItemFailures"] for _ in range(times)):
                self.sqs.delete_message(QueueUrl=self.queue, ReceiptHandle=message["ReceiptHandle"])
        return bool(found)

    def drain(self):
        while self.deliver():
            pass

    def rows(self):
        return self.dynamo.scan(TableName=self.table)["Items"]

    def files(self):
        return [one["Key"] for one in self.s3.list_objects_v2(Bucket=self.bucket).get("Contents", ())]


@pytest.fixture
def deployed(aws, table_name, bucket, signing_keys, monkeypatch):
    services = Deployed(aws, table_name, bucket)
    settings = {"TABLE": table_name, "FILES": f"s3://{bucket}", "QUEUE": services.queue}
    settings |= {"TOKEN_ISSUER": ISSUER, "TOKEN_AUDIENCE": AUDIENCE, "TOKEN_KEYS": signing_keys.url}
    for name, value in settings.items():
        monkeypatch.setenv(f"IDFCAST_{name}", value)
    return services
