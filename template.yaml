AWSTemplateFormatVersion: "2010-09-09"
Transform: AWS::Serverless-2016-10-31
Description: idfcast, rainfall intensity-duration-frequency curves for Canada

Parameters:
  ClimatePreset:
    Description: The ensemble to keep loaded for all of Canada
    Type: String
    Default: candcs-u6
    AllowedValues: [candcs-u6, candcs-m6, cmip6, none]
  AlarmEmail:
    Description: Who hears of a failed refresh or job
    Type: String
    Default: ""
  SignUp:
    Description: Whether anyone may create an account, or only those whom you add to the user pool
    Type: String
    Default: invited
    AllowedValues: [invited, anyone]
  KeyRequestsPerMinute:
    Description: The most that a new API key may be given
    Type: Number
    Default: 600
    MinValue: 1

Conditions:
  AnyoneMaySignUp: !Equals [!Ref SignUp, anyone]
  LoadsClimate: !Not [!Equals [!Ref ClimatePreset, none]]
  HasAlarmEmail: !Not [!Equals [!Ref AlarmEmail, ""]]

Resources:
  Data:
    Type: AWS::S3::Bucket
    DeletionPolicy: Retain
    UpdateReplacePolicy: Retain
    Properties:
      BucketEncryption:
        ServerSideEncryptionConfiguration:
          - ServerSideEncryptionByDefault:
              SSEAlgorithm: AES256
      PublicAccessBlockConfiguration:
        BlockPublicAcls: true
        BlockPublicPolicy: true
        IgnorePublicAcls: true
        RestrictPublicBuckets: true

  Gateway:
    Type: AWS::Serverless::Api
    Properties:
      StageName: live
      OpenApiVersion: 3.0.1 # Without this, SAM adds a second stage.
      EndpointConfiguration:
        Type: REGIONAL
      BinaryMediaTypes: ["*~1*"] # Uploads keep their encoding, and the site's files can be compressed.
      MethodSettings:
        - ResourcePath: /*
          HttpMethod: "*"
          ThrottlingRateLimit: 50
          ThrottlingBurstLimit: 100

  Api:
    Type: AWS::Serverless::Function
    Metadata:
      BuildMethod: makefile
    Properties:
      CodeUri: .
      Handler: handler.handler
      Runtime: python3.13
      Architectures: [arm64]
      MemorySize: 1024
      Timeout: 28
      Environment:
        Variables:
          IDFCAST_DATA: !Sub s3://${Data}/store
          IDFCAST_TABLE: !Ref Accounts
          IDFCAST_FILES: !Sub s3://${UserFiles}
          IDFCAST_QUEUE: !Ref JobQueue
          IDFCAST_TOKEN_ISSUER: !GetAtt Users.ProviderURL
          IDFCAST_TOKEN_AUDIENCE: !Ref UsersClient
          IDFCAST_KEY_REQUESTS_PER_MINUTE: !Ref KeyRequestsPerMinute
      LoggingConfig:
        LogGroup: !Ref Logs
      Policies:
        - !Ref AnswerPolicy
        - Statement:
            - Effect: Allow
              Action: sqs:SendMessage
              Resource: !GetAtt JobQueue.Arn
      Events:
        Routes:
          Type: Api
          Properties: { RestApiId: !Ref Gateway, Path: "/v1/{proxy+}", Method: ANY }

  # What both the api and the jobs function need.
  AnswerPolicy:
    Type: AWS::IAM::ManagedPolicy
    Properties:
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Allow
            Action: s3:GetObject
            Resource: !Sub ${Data.Arn}/store/*
          # Without this, S3 reports a missing key as forbidden, and an empty store looks broken.
          - Effect: Allow
            Action: s3:ListBucket
            Resource: [!GetAtt Data.Arn, !GetAtt UserFiles.Arn]
          - Effect: Allow
            Action: [s3:GetObject, s3:PutObject, s3:DeleteObject]
            Resource: !Sub ${UserFiles.Arn}/*
          - Effect: Allow
            Action:
              - dynamodb:GetItem
              - dynamodb:Query
              - dynamodb:PutItem
              - dynamodb:UpdateItem
              - dynamodb:DeleteItem
              - dynamodb:ConditionCheckItem
            Resource: !GetAtt Accounts.Arn

  Jobs:
    Type: AWS::Serverless::Function
    Metadata:
      BuildMethod: makefile
    Properties:
      CodeUri: .
      Handler: handler.handler
      Runtime: python3.13
      Architectures: [arm64]
      MemorySize: 3008
      Timeout: 600
      Environment:
        Variables:
          IDFCAST_DATA: !Sub s3://${Data}/store
          IDFCAST_TABLE: !Ref Accounts
          IDFCAST_FILES: !Sub s3://${UserFiles}
          IDFCAST_QUEUE: !Ref JobQueue
      LoggingConfig:
        LogGroup: !Ref Logs
      Policies:
        - !Ref AnswerPolicy
      Events:
        Parts:
          Type: SQS
          Properties:
            Queue: !GetAtt JobQueue.Arn
            BatchSize: 1
            FunctionResponseTypes: [ReportBatchItemFailures]
            ScalingConfig: { MaximumConcurrency: 8 }

  JobQueue:
    Type: AWS::SQS::Queue
    Properties:
      SqsManagedSseEnabled: true
      VisibilityTimeout: 720
      RedrivePolicy: { deadLetterTargetArn: !GetAtt DeadJobs.Arn, maxReceiveCount: 3 }

  DeadJobs:
    Type: AWS::SQS::Queue
    Properties:
      SqsManagedSseEnabled: true
      MessageRetentionPeriod: 1209600

  JobFailed:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: A part of a job failed three times, and is in the dead-letter queue. See the jobs function's log.
      Namespace: AWS/SQS
      MetricName: ApproximateNumberOfMessagesVisible
      Dimensions: [{ Name: QueueName, Value: !GetAtt DeadJobs.QueueName }]
      Statistic: Maximum
      Period: 300
      ComparisonOperator: GreaterThanThreshold
      Threshold: 0
      EvaluationPeriods: 1
      TreatMissingData: notBreaching
      AlarmActions: [!Ref Alarms]

  Users:
    Type: AWS::Cognito::UserPool
    DeletionPolicy: Retain
    UpdateReplacePolicy: Retain
    Properties:
      UsernameAttributes: [email]
      UsernameConfiguration: { CaseSensitive: false }
      AutoVerifiedAttributes: [email]
      UserAttributeUpdateSettings: { AttributesRequireVerificationBeforeUpdate: [email] }
      AdminCreateUserConfig: { AllowAdminCreateUserOnly: !If [AnyoneMaySignUp, false, true] }
      Policies:
        PasswordPolicy: { MinimumLength: 12 }

  UsersClient:
    Type: AWS::Cognito::UserPoolClient
    Properties:
      UserPoolId: !Ref Users
      ExplicitAuthFlows: [ALLOW_USER_PASSWORD_AUTH, ALLOW_USER_SRP_AUTH, ALLOW_REFRESH_TOKEN_AUTH]
      PreventUserExistenceErrors: ENABLED
      RefreshTokenValidity: 30

  Accounts:
    Type: AWS::DynamoDB::Table
    DeletionPolicy: Retain
    UpdateReplacePolicy: Retain
    Properties:
      BillingMode: PAY_PER_REQUEST
      AttributeDefinitions: [{ AttributeName: pk, AttributeType: S }, { AttributeName: sk, AttributeType: S }]
      KeySchema: [{ AttributeName: pk, KeyType: HASH }, { AttributeName: sk, KeyType: RANGE }]
      TimeToLiveSpecification: { AttributeName: expires, Enabled: true }
      PointInTimeRecoverySpecification: { PointInTimeRecoveryEnabled: true }

  UserFiles:
    Type: AWS::S3::Bucket
    DeletionPolicy: Retain
    UpdateReplacePolicy: Retain
    Properties:
      PublicAccessBlockConfiguration:
        BlockPublicAcls: true
        BlockPublicPolicy: true
        IgnorePublicAcls: true
        RestrictPublicBuckets: true
      # The signature in an address is the credential, so any page that holds one may use it.
      CorsConfiguration:
        CorsRules: [{ AllowedMethods: [GET, PUT], AllowedOrigins: ["*"], AllowedHeaders: ["*"] }]
      LifecycleConfiguration:
        Rules: [{ Prefix: jobs/, ExpirationInDays: 8, Status: Enabled }]

  Site:
    Type: AWS::Serverless::Function
    Metadata:
      BuildMethod: makefile
    Properties:
      CodeUri: .
      Handler: handler.handler
      Runtime: python3.13
      Architectures: [arm64]
      MemorySize: 256
      Timeout: 10
      LoggingConfig:
        LogGroup: !Ref Logs
      Events:
        Page:
          Type: Api
          Properties: { RestApiId: !Ref Gateway, Path: /, Method: GET }
        Files:
          Type: Api
          Properties: { RestApiId: !Ref Gateway, Path: "/{proxy+}", Method: GET }

  Refresh:
    Type: AWS::Serverless::Function
    Metadata:
      DockerContext: .
      Dockerfile: functions/refresh/Dockerfile
    Properties:
      PackageType: Image
      Architectures: [arm64]
      MemorySize: 2048
      EphemeralStorage:
        Size: 4096 # ECCC's release, and one province's zip from inside it.
      Timeout: 900
      Environment:
        Variables:
          IDFCAST_DATA: !Sub s3://${Data}/store
      LoggingConfig:
        LogGroup: !Ref Logs
      Policies:
        - Statement:
            - Effect: Allow
              Action: [s3:GetObject, s3:PutObject, s3:DeleteObject]
              Resource: !Sub ${Data.Arn}/store/*
            - Effect: Allow
              Action: s3:GetObject
              Resource: !Sub ${Data.Arn}/sources/*
            - Effect: Allow
              Action: s3:ListBucket
              Resource: !GetAtt Data.Arn

  RefreshSteps:
    Type: AWS::Serverless::StateMachine
    Properties:
      Name: !Sub ${AWS::StackName}-refresh # Named, so that its own policy can refer to it.
      DefinitionUri: infra/refresh.asl.json
      DefinitionSubstitutions:
        Function: !GetAtt Refresh.Arn
        Partition: !Ref AWS::Partition
      Policies:
        - Statement:
            - Effect: Allow
              Action: lambda:InvokeFunction
              Resource: !GetAtt Refresh.Arn
            - Effect: Allow
              Action: s3:GetObject
              Resource: !Sub ${Data.Arn}/store/work/*
            # A Distributed Map runs each task as an execution of this same machine.
            - Effect: Allow
              Action: states:StartExecution
              Resource: !Sub arn:${AWS::Partition}:states:${AWS::Region}:${AWS::AccountId}:stateMachine:${AWS::StackName}-refresh
            - Effect: Allow
              Action: [states:DescribeExecution, states:StopExecution]
              Resource:
                - !Sub arn:${AWS::Partition}:states:${AWS::Region}:${AWS::AccountId}:execution:${AWS::StackName}-refresh:*
                - !Sub arn:${AWS::Partition}:states:${AWS::Region}:${AWS::AccountId}:execution:${AWS::StackName}-refresh/*
      Events:
        Stations:
          Type: ScheduleV2
          Properties:
            ScheduleExpression: cron(17 7 * * ? *)
            Input: '{"kind": "stations"}'
        Climate:
          Type: ScheduleV2
          Properties:
            ScheduleExpression: cron(47 7 ? * SUN *)
            State: !If [LoadsClimate, ENABLED, DISABLED]
            Input: !Sub '{"kind": "climate", "preset": "${ClimatePreset}"}'

  Alarms:
    Type: AWS::SNS::Topic
    Properties:
      Subscription: !If [HasAlarmEmail, [{ Protocol: email, Endpoint: !Ref AlarmEmail }], !Ref AWS::NoValue]

  RefreshFailed:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: A refresh failed or timed out. The live data are unchanged. See the execution's error.
      Metrics:
        - Id: stopped
          Expression: FILL(failed, 0) + FILL(late, 0)
        - Id: failed
          ReturnData: false
          MetricStat:
            Metric:
              Namespace: AWS/States
              MetricName: ExecutionsFailed
              Dimensions: [{ Name: StateMachineArn, Value: !Ref RefreshSteps }]
            Period: 300
            Stat: Sum
        - Id: late
          ReturnData: false
          MetricStat:
            Metric:
              Namespace: AWS/States
              MetricName: ExecutionsTimedOut
              Dimensions: [{ Name: StateMachineArn, Value: !Ref RefreshSteps }]
            Period: 300
            Stat: Sum
      ComparisonOperator: GreaterThanThreshold
      Threshold: 0
      EvaluationPeriods: 1
      TreatMissingData: notBreaching
      AlarmActions: [!Ref Alarms]

  Logs:
    Type: AWS::Logs::LogGroup
    Properties:
      RetentionInDays: 30

Outputs:
  SiteUrl:
    Value: !Sub https://${Gateway}.execute-api.${AWS::Region}.${AWS::URLSuffix}/live/
  DataAddress:
    Description: The value of IDFCAST_DATA for this stack
    Value: !Sub s3://${Data}/store
  RefreshStateMachine:
    Value: !Ref RefreshSteps
  UserPool:
    Value: !Ref Users
  UserPoolClient:
    Value: !Ref UsersClient
